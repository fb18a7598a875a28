/** The build's last step: what tsc cannot do. It is not shipped. */
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { hash } from "../model/file-system.js";
import { PACKAGE_ROOT } from "../model/paths.js";
import { BUILD_ID_PATH } from "../project/version.js";

const dist = `${PACKAGE_ROOT}/dist`;
const scripts = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".js"),
);

writeFileSync(
  BUILD_ID_PATH,
  hash(
    scripts
      .sort()
      .map((name) => readFileSync(`${dist}/${name}`, "utf8"))
      .join(""),
  ),
);
writeFileSync(`${dist}/cjs/package.json`, '{ "type": "commonjs", "sideEffects": false }\n');
copyFileSync(`${PACKAGE_ROOT}/src/project/config.schema.json`, `${dist}/config.schema.json`);
chmodSync(`${dist}/cli/main.js`, 0o755);
