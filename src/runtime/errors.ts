import type { UriIssue } from "./types.js";

/** A builder was given a value that would not read back. */
export class UriBuildError extends Error {
  override readonly name: string = "UriBuildError";
  /** The field at fault, unless the URI as a whole is. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(message);
    this.field = field;
  }
}

// Types `field` without a class field, which would add the key even when there is no such field.
const IssueError: new (message: string) => Error & Pick<UriIssue, "field"> = Error;

/** A data class could not read a URI. */
export class UriParseError extends IssueError implements UriIssue {
  override readonly name: string = "UriParseError";
  readonly reason: UriIssue["reason"];

  constructor(issue: UriIssue) {
    super(issue.message);
    this.reason = issue.reason;
    if (issue.field !== undefined) this.field = issue.field;
  }
}
