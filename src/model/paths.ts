/** Paths are kept with forward slashes on every platform, so that they compare and print alike. */
import path from "node:path";
import { fileURLToPath } from "node:url";

export function slash(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function resolve(...parts: string[]): string {
  return slash(path.resolve(...parts));
}

export function relative(from: string, to: string): string {
  return isInside(from, to) && to !== from
    ? to.slice(child(from, "").length)
    : slash(path.relative(from, to));
}

/** A relative path that starts with "./" or "../", as imports need. */
export function dotted(from: string, to: string): string {
  const route = relative(from, to);
  return /^\.\.(?:\/|$)/.test(route) ? route : `./${route}`.replace(/\/$/, "");
}

export function child(folder: string, name: string): string {
  return folder.endsWith("/") ? folder + name : `${folder}/${name}`;
}

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  return file === folder || file.startsWith(child(folder, ""));
}

/** `folder`, and each folder above it. */
export function* upwards(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

export function isInPackage(file: string): boolean {
  return file.includes("/node_modules/");
}

export const PACKAGE_ROOT: string = resolve(fileURLToPath(import.meta.url), "../../..");

/** The runtime's sources ship in the package: analysis reads them, and `runtime` copies them. */
export const RUNTIME_SOURCES: string = `${PACKAGE_ROOT}/src/runtime`;
