import { existsSync, readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../model/paths.js";

export const BUILD_ID_PATH: string = `${PACKAGE_ROOT}/dist/build-id`;

export function version(): string {
  return JSON.parse(readFileSync(`${PACKAGE_ROOT}/package.json`, "utf8")).version;
}

/** Tells builds apart, as installs from git can differ under one version number. */
export function toolId(): string {
  return `${version()}+${existsSync(BUILD_ID_PATH) ? readFileSync(BUILD_ID_PATH, "utf8") : ""}`;
}
