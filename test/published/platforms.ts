/** How Android and iOS decide whether a link is an app's, restated for the tests. */

/** `pathPattern`: it never goes back, and `.*` runs to the first of the character after it. */
function fitsSimple(pattern, path) {
  const steps = /(\\?.)(\*?)/sy;
  let at = 0;
  for (let step = steps.exec(pattern); step; step = steps.exec(pattern)) {
    const [text, character] = [step[0], step[1].at(-1)];
    if (text === ".*" && steps.lastIndex === pattern.length) return true;
    if (at >= path.length) return false;
    if (text === ".*") {
      const [, stop, star] = steps.exec(pattern);
      steps.lastIndex -= star.length;
      at = path.indexOf(stop.at(-1), at) + 1;
      if (at === 0) return false;
    } else if (step[2]) while (path[at] === character) at++;
    else if (path[at++] !== character && character !== ".") return false;
  }
  return at === path.length;
}

export const PATH_MATCHERS = {
  literal: (pattern, path) => path === pattern,
  prefix: (pattern, path) => path.startsWith(pattern),
  simple: fitsSimple,
};
const TYPES = { path: "literal", pathPrefix: "prefix", pathPattern: "simple" };

const partsOf = (uri) =>
  /^([^:]+):(?:\/\/([^/:?#]*)(?::(\d+))?)?([^?#]*)[^#]*(?:#(.*))?$/s.exec(uri);

export const fitsHost = (pattern, host) =>
  pattern.startsWith("*") ? host.endsWith(pattern.slice(1)) : host === pattern;

/** `data` holds the attributes of each `<data>` of a filter, which multiply. */
export function filterTakes(data, uri) {
  const [, scheme, host = "", port, path] = partsOf(uri);
  if (!data.some((each) => each.scheme === scheme)) return false;
  const places = data.filter((each) => each.host);
  if (places.length === 0) return true;
  const rules = data.flatMap(Object.entries).filter(([name]) => name in TYPES);
  return (
    places.some((each) => fitsHost(each.host, host) && (each.port ?? port) === port) &&
    (rules.length === 0 ||
      rules.some(([name, text]) => PATH_MATCHERS[TYPES[name]](text, decodeURIComponent(path))))
  );
}

/** The `data` of each filter in a manifest. */
export function filtersIn(manifest) {
  const textOf = (value) => value.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(code));
  return manifest
    .split("<intent-filter")
    .slice(1)
    .map((filter) =>
      Array.from(filter.matchAll(/<data (.*?)\/>/g), ([, attributes]) =>
        Object.fromEntries(
          Array.from(attributes.matchAll(/android:(\w+)="(.*?)"/g), ([, name, value]) => [
            name,
            textOf(value),
          ]),
        ),
      ),
    );
}

export function componentsTake(components, uri) {
  const [, , , , path, fragment = ""] = partsOf(uri);
  const first = components.find((component) => {
    const fits = (glob = "*", text) =>
      new RegExp(
        `^${glob.replace(/[^\w]/g, (mark) => ({ "*": ".*", "?": "." })[mark] ?? `\\${mark}`)}$`,
        component.caseSensitive === false ? "i" : "",
      ).test(text);
    return fits(component["/"], path || "/") && fits(component["#"], fragment);
  });
  return first !== undefined && !first.exclude;
}
