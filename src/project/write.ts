/** Writes that either happen whole or not at all. */
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { child } from "../model/paths.js";
import { errorCode } from "./files.js";

const TEMPORARY = /^\.boring-uri-(\d+)-\w+\.tmp$/;
/** On Windows, a scanner or an editor can hold the target for a moment. */
const PASSING_FAULTS = new Set(["EPERM", "EACCES", "EBUSY"]);
const RETRY_DELAYS_MS = [10, 30, 90, 270];

export function isTemporary(name: string): boolean {
  return TEMPORARY.test(name);
}

function renamePatiently(from: string, to: string): void {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!PASSING_FAULTS.has(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  renameSync(from, to);
}

/** Only root can give a file away, but others can still keep its group, and so who may write it. */
function takeAccessFrom({ uid, gid, mode }: Stats, path: string): void {
  const steps = [
    () => chownSync(path, -1, gid),
    () => chmodSync(path, mode),
    () => chownSync(path, uid, -1),
  ];
  for (const step of steps) {
    try {
      step();
    } catch {
      // Not every user may do it, and not every file system can.
    }
  }
}

export function writeAtomically(path: string, text: string | Buffer): void {
  // A rename would replace even a file that its owner has made read-only.
  const before = existsSync(path) ? statSync(path) : undefined;
  if (before) accessSync(path, constants.W_OK);
  else mkdirSync(dirname(path), { recursive: true });
  // Beside the target, as a rename cannot cross devices.
  const temporary = child(
    dirname(path),
    `.boring-uri-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  try {
    writeFileSync(temporary, text, { flag: "wx" });
    if (before) takeAccessFrom(before, temporary);
    renamePatiently(temporary, path);
  } catch (error) {
    removeQuietly(temporary);
    throw error;
  }
}

function removeQuietly(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // A later pass tries again.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Removes a temporary file, unless another run is still writing it. Tells whether it is gone. */
export function removeIfStray(folder: string, name: string): boolean {
  const pid = Number(TEMPORARY.exec(name)?.[1]);
  if (Number.isNaN(pid) || (pid !== process.pid && isRunning(pid))) return false;
  removeQuietly(child(folder, name));
  return true;
}
