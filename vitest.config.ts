import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{browser,compat,frameworks,neovim,vscode,windows}/**"],
        },
      },
      {
        extends: true,
        test: { name: "compat", include: ["test/compat/*.test.ts"], testTimeout: 600_000 },
      },
      {
        extends: true,
        test: { name: "frameworks", include: ["test/frameworks/*.test.ts"], testTimeout: 600_000 },
      },
      { extends: true, test: { name: "neovim", include: ["test/neovim/*.test.ts"] } },
      {
        extends: true,
        test: { name: "vscode", include: ["test/vscode/*.test.ts"], testTimeout: 300_000 },
      },
      { extends: true, test: { name: "windows", include: ["test/windows/*.test.ts"] } },
      { extends: true, test: { name: "browser", include: ["test/browser/*.test.ts"] } },
    ],
    // By default one core would stay idle, which of two is half.
    maxWorkers: "100%",
    // Tests run the compiler and spawn the command, which a busy machine makes slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built code runs in Node itself, as it does for users, and each class is loaded once.
    server: { deps: { external: [/\/dist\//, /\/boring-uri-test-/] } },
  },
});
