/** BU6xxx: the lock. */
import { error, type Problem, warning } from "../diagnostic.js";

const ACCEPT = "accept the loss: boring-uri --lock --force";

/** `what` says how the example read and reads, and `repair` how to keep it. */
export const linksBroken = (
  route: string,
  example: string,
  what: string,
  repair: string | undefined,
): Problem => ({
  ...warning(
    6001,
    `Published links to ${route}() no longer open.`,
    `${example} ${what}.\n${repair ?? "Keep the old form, in this route or in one of its own"}. Or ${ACCEPT}`,
  ),
  example,
});

export const badLock = (reason: string): Problem =>
  error(
    6002,
    `The lock cannot be used, and is left alone: ${reason}.`,
    "Restore it from version control. After a merge, keep the routes of both sides.",
  );

export const newerLock = (version: number): Problem =>
  error(
    6003,
    `The lock has version ${version}, which is newer than this boring-uri. It is left alone.`,
    "Upgrade boring-uri.",
  );
