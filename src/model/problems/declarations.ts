/** BU2xxx: interfaces, methods, templates and fields. */
import { error, type Problem, respelling, warning } from "../diagnostic.js";
import { MAX_SEGMENTS, MAX_SKIPPABLE } from "../limits.js";

export const notExported = (name: string): Problem =>
  error(
    2001,
    `${name} is not exported, so its sibling cannot import it.`,
    "Export it from the top level of this file.",
  );

export const generic = (name: string): Problem =>
  error(
    2002,
    `${name} is generic, so the types of its fields are not known.`,
    "Remove the type parameters. A tagged interface may extend a generic one.",
  );

export const placeholderWithoutField = (
  placeholder: string,
  owner: string,
  spare: string | undefined,
): Problem =>
  error(
    2003,
    `The template names {${placeholder}}, but ${owner} has no such path field.`,
    spare
      ? `${spare === placeholder ? "Change its tag" : `Rename "${spare}", or tag it`}: /** @Path("${placeholder}") */ ${spare}`
      : `Add a field "${placeholder}", or remove the placeholder.`,
  );

export const fieldWithoutPlaceholder = (field: string, key: string): Problem =>
  error(
    2004,
    `"${field}" is a @Path, but the template has no {${key}}.`,
    `Add {${key}} to the template, or tag the field @Param().`,
  );

export const optionalPathField = (field: string, key: string, canBeOptional: boolean): Problem =>
  error(
    2005,
    `The path field "${field}" can be absent, but its segment cannot.`,
    `Make it required${canBeOptional ? `, write {${key}?},` : ""} or add a @DefaultValue.`,
  );

export const badTemplate = (reason: string, remedy: string): Problem =>
  error(2006, `The template is not valid: ${reason}.`, remedy);

export const tooManySegments = (): Problem =>
  error(
    2007,
    `The template has more than ${MAX_SEGMENTS} segments.`,
    "Shorten it, or take the tail with {...rest}.",
  );

export const untaggedMethod = (name: string): Problem =>
  error(
    2008,
    `${name}() has no @UriBuilder, so it cannot be implemented.`,
    'Add /** @UriBuilder("/path") */, or move it to another interface.',
  );

export const overloadedMethod = (name: string): Problem =>
  error(
    2009,
    `${name}() is overloaded.`,
    "Give each signature a name of its own, or use optional parameters.",
  );

export const wrongReturnType = (name: string, type: string): Problem =>
  error(
    2010,
    `${name}() returns ${type}, which a builder cannot.`,
    "Declare it as string or a subtype of it, Uri or URL.",
  );

export const unsupportedMember = (name: string, reason: string): Problem =>
  error(
    2011,
    `${name} cannot be implemented: ${reason}.`,
    "Change it, or move it to an interface that has no tag.",
  );

export const badBase = (base: string, remedy?: string): Problem =>
  error(
    2012,
    `"${base}" is not a base.`,
    remedy ??
      'Write "https://host:port/path" (the host in ASCII), "myapp://", "/path", "/#" for hash routing, or a scheme alone such as "mailto:". It can hold no query.',
  );

export const badHost = (base: string): Problem =>
  badBase(
    base,
    'A variable or a * is one label of the host or a part of one, and never the last: "https://{tenant}.example.com". A label holds only one, and a variable stands only once.',
  );

export const wildcardInMainBase = (base: string): Problem =>
  badBase(
    base,
    "A builder cannot write a wildcard. Name it, as in {tenant}, or move this base to aliases.",
  );

export const variableBeforeHash = (base: string): Problem =>
  badBase(base, "Templates follow the #, so placeholders of the path must follow it too.");

export const duplicateKey = (what: string, first: string, second: string): Problem =>
  error(2013, `Both ${first} and ${second} use ${what}.`, "Rename or remove one of them.");

export const mixedConstants = (key: string): Problem =>
  error(
    2014,
    `The constant "${key}" is given by tags of two kinds.`,
    "Repeat one kind of tag, or use two names.",
  );

export const duplicateName = (name: string): Problem =>
  error(
    2015,
    `Two generated things would be called ${name}.`,
    'Name one of them, as in @WithUriData("Other"), @WithUriMatcher("Other") or @WithRoutes("Page").',
  );

export const unusableName = (name: string, what: string): Problem =>
  error(
    2016,
    `"${name}" cannot be the name of ${what}: it is reserved, or is no identifier.`,
    'Choose another name. A field can keep its place in the URI with @Param("…") or @Path("…").',
  );

export const requiredOptionalSegment = (field: string): Problem =>
  error(
    2017,
    `The segment of "${field}" is optional, but the field is not.`,
    "Make the field optional, add a @DefaultValue, or remove the ? from the template.",
  );

export const foreignPlaceholder = (written: string, right: string, field: string): Problem => ({
  ...warning(
    2019,
    `"${written}" is constant text, so "${field}" goes in the query.`,
    `Write ${right} for a variable. If the text is meant, tag the field @Param().`,
  ),
  fix: respelling(written, right),
});

export const templateLiteral = (written: string, right: string): Problem => ({
  ...warning(
    2019,
    `The "$" in "${written}" is constant text, and so stands in each URI.`,
    `Write ${right} for a variable. If the sign is meant, write it as %24.`,
  ),
  fix: respelling(written, right),
});

export const opaqueScheme = (scheme: string): Problem =>
  warning(
    2021,
    `A ${scheme} URI is opaque: no slash follows its colon. This declaration builds one with a slash, which apps do not open.`,
    `Make the scheme an opaque base, @UriFactory("${scheme}"), and write what follows the colon as the template.`,
  );

export const initializerIgnored = (name: string, value: string): Problem =>
  warning(
    2022,
    `The initializer of "${name}" has no effect, as an interface cannot have one.`,
    `Write /** @DefaultValue(${value}) */ ${name}?: instead.`,
  );

export const loadCycle = (name: string): Problem =>
  warning(
    2018,
    `This file uses ${name} while it loads, and its sibling imports values from this file. That cycle fails if the sibling is imported first.`,
    "Move the adapters and flags to a file of their own, or use the sibling only inside functions.",
  );

export const aliasTakesUri = (route: string, path: string, alias: string, other: string): Problem =>
  warning(
    2020,
    `${route}() can build ${path}, which does not read back: readers take it for ${other}() under the alias ${alias}.`,
    "Change the template or the alias, or read the alias with a factory of its own.",
  );

export const hostWithoutField = (placeholder: string, route: string): Problem =>
  error(
    2003,
    `The base's host names {${placeholder}}, but ${route}() has no such field.`,
    `Add a parameter "${placeholder}", or tag one: /** @Path("${placeholder}") */`,
  );

export const hostAndPath = (name: string): Problem =>
  badTemplate(`{${name}} is in the base's host already`, "Use two variables.");

export const optionalNotAtEnd = (name: string): Problem =>
  badTemplate(
    `{${name}?} is not at the end, and any text could be its value`,
    `Make its type a union of literals or an enum, or tag its field @Path({ pattern: "…" }). It can then be absent before other segments.`,
  );

export const aliasVariables = (name: string, how: "has" | "lacks"): Problem =>
  error(
    2023,
    `An alias ${how} {${name}}, and what it stands for ${how === "has" ? "does not" : "has it"}.`,
    "Give both the same variables. For a link with others, declare a route or a factory of its own.",
  );

export const tooManyForms = (): Problem =>
  error(
    2024,
    `More than ${MAX_SKIPPABLE} optional segments stand before others, and each doubles the forms of the route.`,
    "Move some of them to the query.",
  );

export const keyInWholeFragment = (field: string, whole: string): Problem =>
  error(
    2025,
    `"${field}" is a key in the fragment, but "${whole}" is all of the fragment.`,
    `Give that one a key too: /** @Fragment("${whole}") */`,
  );

export const keyUnderHash = (field: string, base: string): Problem =>
  error(
    2025,
    `"${field}" is a key in the fragment, but under "${base}" the fragment holds the route.`,
    "Make it a @Param(), which follows the route's path in the hash.",
  );

export const typedUnderHash = (field: string, alias: string): Problem =>
  error(
    2025,
    `"${field}" is a fragment as typed, which the alias "${alias}" could take for a route.`,
    "Remove its encoded argument, or read the alias with a factory of its own.",
  );
