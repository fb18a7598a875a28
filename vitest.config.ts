import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**"],
    // Tests run the compiler and spawn the command, which a busy machine makes slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built code runs in Node itself, as it does for users, and each class is loaded once.
    server: { deps: { external: [/\/dist\//, /\/boring-uri-test-/] } },
  },
});
