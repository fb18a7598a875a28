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
export interface UriParseError extends Pick<UriIssue, "field"> {}

/** A data class could not read a URI. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: The merged property is optional.
export class UriParseError extends Error implements UriIssue {
  override readonly name: string = "UriParseError";
  readonly reason: UriIssue["reason"];

  constructor(issue: UriIssue) {
    super(issue.message);
    this.reason = issue.reason;
    if (issue.field !== undefined) this.field = issue.field;
  }
}
