/** BU1xxx: how tags are written. */
import { error, type Problem, respelling, warning, withFix } from "../diagnostic.js";
import { MAX_ARGUMENT_DEPTH } from "../limits.js";
import { slipFor } from "../names.js";

export const tagSyntax = (tag: string, expected: string): Problem =>
  error(
    1001,
    `The arguments of @${tag} do not parse: expected ${expected}.`,
    tag === "TypeAdapter"
      ? "Write @TypeAdapter(Name), with the name of an exported class or object."
      : `Write @${tag}("text") or @${tag}({ name: value, … }).`,
  );

const unknownTag = (written: string, meant: string): [string, string] => [
  `There is no tag @${written}. Did you mean @${meant}?`,
  `Write @${meant}, or put the word in backticks if it is prose.`,
];

export const misspeltTag = (written: string, meant: string): Problem =>
  withFix(error(1002, ...unknownTag(written, meant)), respelling(`@${written}`, `@${meant}`));

/** Only a warning, as the tag may be another tool's. */
export const synonymOfTag = (written: string, meant: string): Problem => ({
  ...misspeltTag(written, meant),
  severity: "warning",
});

export const misplacedTag = (tag: string, belongsOn: string): Problem =>
  error(
    1003,
    `@${tag} does not belong here: it goes on ${belongsOn}.`,
    "Move the comment to just before that declaration, or put the tag in backticks if it is prose.",
  );

export const tagOnValue = (tag: string, kind: string): Problem => ({
  ...misplacedTag(tag, `an interface or its members, and this is ${kind}`),
  remedy:
    "Make it an interface, whose methods have no bodies. The class that implements it is generated.",
});

/** What to add to the remedy where a base is not known at generation. */
export const withBaseUri = (problem: Problem): Problem => ({
  ...problem,
  remedy: `For a base that is known only at run time, declare the usual one or none, and pass the other: new LinksImpl({ baseUri }).\n${problem.remedy}`,
});

export const notADocComment = (tag: string): Problem =>
  error(
    1004,
    `@${tag} is in a // or /* */ comment, where tags do not count.`,
    `Use a doc comment: /** @${tag} */`,
  );

export const curlyQuotes = (tag: string): Problem =>
  error(
    1005,
    `@${tag} has curly quotes, as word processors write them.`,
    "Use straight quotes: \" or '.",
  );

export const commentEndedEarly = (tag: string): Problem =>
  error(
    1006,
    `The "*/" in the text of @${tag} ends the comment.`,
    "Write {*} for a wildcard segment, or escape the slash: *\\/",
  );

export const invalidUtf8 = (tag: string): Problem =>
  error(1007, `@${tag} holds bytes that are not valid UTF-8.`, "Save the file as UTF-8.");

export function unknownArgument(
  tag: string,
  name: string,
  known: string[],
  given: string[],
): Problem {
  const meant = slipFor(
    name,
    known.filter((each) => !given.includes(each)),
  );
  return withFix(
    error(
      1008,
      `@${tag} has no argument "${name}".`,
      known.length > 0 ? `It takes: ${known.join(", ")}.` : "It takes no arguments.",
    ),
    meant === undefined ? undefined : respelling(name, meant),
  );
}

export const missingArgument = (tag: string, name: string): Problem =>
  error(1009, `@${tag} needs the argument "${name}".`, `Add it: @${tag}({ ${name}: … })`);

export const wrongArgument = (tag: string, name: string, expected: string): Problem =>
  error(1010, `The argument "${name}" of @${tag} must be ${expected}.`, "Change the value.");

export const repeated = (what: string): Problem =>
  error(1011, `${what} is given twice.`, "Remove one.");

export const conflictingTags = (tag: string, other: string): Problem =>
  error(1012, `@${tag} cannot be used together with @${other}.`, "Remove one of the two.");

export const unresolvedReference = (name: string): Problem =>
  error(
    1013,
    `The reference ${name} does not resolve to a value.`,
    'Declare or import it in this file, or write import("./file.js").Name. If it is text, quote it.',
  );

export const notConstant = (name: string): Problem =>
  error(
    1014,
    `${name} is not a compile-time constant.`,
    "Refer to a const, an enum member or a property of an `as const` object, whose value does not depend on itself.",
  );

export const nestedTooDeeply = (tag: string): Problem =>
  error(
    1015,
    `The arguments of @${tag} are nested deeper than ${MAX_ARGUMENT_DEPTH}.`,
    "No tag needs more than one level: flatten them.",
  );

const unusedTags = (tag: string, owner: string): [string, string] => [
  `@${tag} has no effect: ${owner} is not part of any @UriFactory or @UriData interface.`,
  "Add one of those tags to it, or extend it from an interface that has one.",
];

export const unusedPrivateTags = (tag: string, owner: string): Problem =>
  error(1016, ...unusedTags(tag, owner));

/** Only a warning, as a package that this pass does not see may extend it. */
export const unusedExportedTags = (tag: string, owner: string): Problem =>
  warning(1016, ...unusedTags(tag, owner));

export const sourceSyntax = (message: string, compiler: string): Problem =>
  error(
    1017,
    `This is not valid TypeScript: ${message}`,
    `Fix the syntax; the last good sibling stays until then. If it is newer than TypeScript ${compiler}, which boring-uri reads it with, move it to a file without tags.`,
  );

export const encodedHasNoEffect = (field: string): Problem =>
  warning(
    1018,
    `"encoded" has no effect on "${field}": only a string or an adapter's text can be escaped already.`,
    "Remove the argument, or declare the field as a string.",
  );

export const foreignDefault = (word: string, field: string): Problem =>
  warning(
    1018,
    `@${word} only documents: "${field}" is not given that value when it is absent.`,
    "Add @DefaultValue(value). If something else supplies the default, say so in prose.",
  );

export const tagTakenForProse = (tag: string, reason: "attached" | "fenced"): Problem =>
  warning(
    1019,
    `@${tag} does not count, as it ${reason === "fenced" ? "follows a line that opens a code block" : "is attached to the text before it"}.`,
    `${reason === "fenced" ? "Remove that line, or move the tag above it" : "Put a space before it"}. If it is prose, put it in backticks.`,
  );

export const tagAsDecorator = (tag: string): Problem =>
  warning(
    1020,
    `@${tag} is written as a decorator, where it does not count.`,
    `Put it in a doc comment: /** @${tag}(…) */`,
  );

export const tagInDeclarationFile = (tag: string): Problem =>
  warning(
    1021,
    `@${tag} is in a declaration file, for which nothing is generated.`,
    "Move the interface to a .ts file.",
  );

export const badPattern = (reason: string): Problem =>
  error(
    1022,
    `The pattern is not valid: ${reason}.`,
    'Write a regular expression as for the u flag, without slashes around it: @Path({ pattern: "[a-z]{2}" })',
  );

export const cannotCombine = (one: string, other: string, reason: string): Problem =>
  error(1023, `${one} cannot be combined with ${other}: ${reason}.`, "Remove one of the two.");

export const unknownVerb = (verb: string): Problem =>
  warning(
    1024,
    `${verb} is not a standard HTTP verb, so only requests with just that verb match.`,
    "Check the spelling. A route has one verb; without one, it takes any.",
  );
