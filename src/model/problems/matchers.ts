/** BU4xxx: matchers and their codes. */
import { error, type Problem, warning } from "../diagnostic.js";

export const badCodeName = (name: string): Problem =>
  error(
    4001,
    `"${name}" cannot be the name of a matcher code.`,
    'Use ASCII letters, digits and _, with no digit first: @MatchesTo("USER_PHOTO")',
  );

export const badCode = (code: string): Problem =>
  error(4002, `${code} cannot be a matcher code.`, "Use a whole number that is not negative.");

export const tiedRoutes = (first: string, second: string, path: string): Problem =>
  error(
    4003,
    `The routes ${first}() and ${second}() tie: both fit ${path}, and neither is more specific.`,
    'Change a template or a type; give them verbs, as in @UriBuilder("/path", method = "POST"), or a variable a pattern; or give both the same code to let their queries decide.',
  );

/** Only a warning, as a path without that segment has always gone to the other route. */
export const tiedWithout = (tie: Problem, winner: string, name: string): Problem => ({
  ...tie,
  severity: "warning",
  message: `${tie.message} That is without {${name}?}, and ${winner}() wins.`,
});

export const codeCollision = (first: string, second: string, code: number): Problem =>
  error(
    4004,
    `The codes of ${first}() and ${second}() are both ${code}.`,
    "Rename the generated code, or choose another number.",
  );

export const mimeTypeWithoutCode = (name: string): Problem =>
  error(
    4005,
    `${name}() has a @MimeType but no code, so no matcher holds it.`,
    "Add @MatchesTo, or use @WithUriMatcher({ all: true }).",
  );

export const codeWithoutMatcher = (factory: string): Problem =>
  warning(
    4006,
    `This code has no effect: ${factory} has no matcher.`,
    `Add @WithUriMatcher to ${factory}.`,
  );

export const emptyMatcher = (factory: string, hasRoutes: boolean): Problem =>
  warning(
    4007,
    `The matcher of ${factory} holds no route, so it matches nothing.`,
    hasRoutes
      ? "Write @WithUriMatcher({ all: true }), or tag the methods that it should hold @MatchesTo."
      : "Add a method with @UriBuilder.",
  );

export const neverWins = (route: string, first: string): Problem =>
  warning(
    4008,
    `resolve() never gives ${route}(): ${first}() shares its code and its path, and reads every URI that it builds.`,
    `Give them different constants, as with @StringParam; or a required parameter to ${first}(), or declare ${route}() first.`,
  );
