/** From the routes under one configuration to what the platforms' files hold, and what is amiss. */
import type { Diagnostic } from "../../model/diagnostic.js";
import type { Factory, Route } from "../../model/model.js";
import { capturedToo, capturesDomain, capturesHost } from "../../model/problems/app-links.js";
import { decode } from "../../runtime/percent.js";
import { hostOf } from "../../runtime/site-uri.js";
import { pathEnd, pathStart } from "../../runtime/split.js";
import { dataOf, type Filter, filtersOf, takes } from "./android.js";
import { type Component, componentsFor } from "./apple.js";
import { exampleOf, isWeb, type Link, linksOf } from "./links.js";

export interface AppLinks {
  filters: Filter[];
  /** The hosts of web links, of which some may start with "*.". */
  hosts: string[];
  /** For one host, or for all. */
  components(host?: string): Component[];
  expo: object;
  /** What holds on every platform, and what only on Android. */
  warnings(isForAndroid: boolean): Diagnostic[];
}

const covers = (pattern: string | undefined, host: string | undefined) =>
  pattern === host ||
  (pattern?.startsWith("*") === true && host?.endsWith(pattern.slice(1)) === true);

const placeOf = (route: Route) => route.templateAt ?? route.at;

/** A link under another scheme can open nothing but the app, so only web links count. */
function captures(filters: Filter[], unmarked: Link[]): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const link of unmarked) {
    const { form, scheme, host, port } = link;
    const key = JSON.stringify([form.at, link.factory.name]);
    const near = filters.filter(
      (filter) =>
        filter.scheme === scheme && covers(filter.host, host) && (filter.port ?? port) === port,
    );
    const example = near.length > 0 && !found.has(key) ? exampleOf(link) : undefined;
    if (!example) continue;
    const path = decode(example.slice(pathStart(example), pathEnd(example)));
    for (const [rule, marked] of near.flatMap(({ rules }) => [...rules.values()])) {
      if (!takes(rule, path)) continue;
      found.set(key, { ...capturedToo(form.name, marked.form.name, example), ...placeOf(form) });
      break;
    }
  }
  return [...found.values()];
}

function wholeHosts(filters: Filter[]): Diagnostic[] {
  return filters.flatMap(({ rules, autoVerify, scheme, host = "" }) => {
    const [, link] = rules.get("/..* pathPattern") ?? [];
    if (!link || !autoVerify) return [];
    const example = `${scheme}://${host.replace("*", "a")}/any/other/page`;
    return { ...capturesHost(link.form.name, host, example), ...placeOf(link.form) };
  });
}

/** A wildcard stands only at the start of a host, so a later variable costs all that comes before it. */
function wideHosts(links: Link[]): Diagnostic[] {
  return links.flatMap(({ base, host = "", factory }) =>
    host.startsWith("*") && host.split(".").length < hostOf(base).split(".").length
      ? { ...capturesDomain(base, host), ...factory.at }
      : [],
  );
}

export function appLinksOf(factories: readonly Factory[]): AppLinks {
  const linksWhere = (isMarked: boolean) =>
    factories.flatMap((factory) =>
      factory.routes.flatMap((route) =>
        (route.appLink !== undefined) === isMarked ? linksOf(factory, route) : [],
      ),
    );
  const marked = linksWhere(true);
  const web = marked.filter(isWeb);
  const hosts = [...new Set(web.flatMap(({ host }) => host ?? []))].sort();
  const unmarked = linksWhere(false).filter(
    (link) =>
      isWeb(link) &&
      (link.form.method ?? "GET") === "GET" &&
      hosts.some((host) => covers(host, link.host)),
  );
  const filters = filtersOf(marked);
  const at = (links: Link[], host?: string) =>
    links.filter(
      (link) => host === undefined || covers(host, link.host) || covers(link.host, host),
    );
  return {
    filters,
    hosts,
    components: (host) => componentsFor(at(web, host), at(unmarked, host)),
    expo: {
      scheme: [
        ...new Set(marked.filter((link) => !isWeb(link)).map(({ scheme }) => scheme)),
      ].sort(),
      android: {
        intentFilters: filters.map((filter) => ({
          action: "VIEW",
          ...(filter.autoVerify && { autoVerify: true }),
          category: ["DEFAULT", "BROWSABLE"],
          data: dataOf(filter),
        })),
      },
      ios: { associatedDomains: hosts.map((host) => `applinks:${host}`) },
    },
    warnings: (isForAndroid) => [
      ...wholeHosts(filters),
      ...wideHosts(web),
      ...(isForAndroid ? captures(filters, unmarked) : []),
    ],
  };
}
