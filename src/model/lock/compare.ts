/** Asks whether the links of each recorded route still read, as that route, with the same values. */
import { formOf, formsOf } from "../forms.js";
import { groupBy } from "../groups.js";
import type { Factory, Route } from "../model.js";
import {
  isMatched,
  isReadAlone,
  matcherOf,
  type Read,
  type Reading,
  readerAlone,
} from "../reading.js";
import { sitesOf } from "../sites.js";
import { entriesOf, loadEntry, signatureOf } from "./entries.js";
import type { Entry } from "./format.js";
import { type Link, linksNear, linksOf, linksTakenBy, Neighbours, type Recorded } from "./links.js";
import { hasSameValues } from "./values.js";

/** A route of today. */
export interface Current {
  factory: Factory;
  route: Route;
  entry: Entry;
}

export interface Verdict {
  /** The route that the recorded one has become, if any. */
  heir: Current | undefined;
  /** A link that no longer opens, with what it reads as now. */
  broken?: Link & { now: Reading | undefined };
}

const nameOf = ({ file, factory, route }: Entry) => JSON.stringify([file, factory, route]);
const factoryNameOf = ({ file, factory }: Entry) => JSON.stringify([file, factory]);

const valuesInPath = ({ fields }: Reading) =>
  fields.filter(({ field, text }) => field.location === "path" && text?.length).length;

function remembered<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as V;
  };
}

/** The first link that `read` does not give back as `route`. */
export function firstBroken(
  links: Iterable<Link>,
  route: Route | undefined,
  read: Read,
): Verdict["broken"] {
  for (const link of links) {
    const now = read(link.uri, link.was.shape.method);
    if (!now || now.shape !== route || now.issue || !hasSameValues(link.was, now))
      return { ...link, now };
  }
  return undefined;
}

export class Comparison {
  readonly current: Current[];
  readonly #byName: Map<string, Current>;
  readonly #byRoute: Map<Route, Current>;
  /** By factory and method, which holds when a file is renamed. */
  readonly #namesakes: Map<string, Current[]>;
  readonly #factories: readonly Factory[];
  readonly #recordedFactories: Map<string, Entry[]>;
  readonly #recordedNames: Set<string>;
  /** The routes of new names, by factory and signature. */
  readonly #unrecorded: Map<string, Current[]>;
  readonly #recordedMethods: Map<string, Entry[]>;
  readonly #recordedLinks: Set<string>;

  /** `sources` has each file, from the lock's folder, with its factories. */
  constructor(entries: readonly Entry[], sources: readonly [file: string, factories: Factory[]][]) {
    this.#factories = sources.flatMap(([, factories]) => factories);
    this.current = sources.flatMap(([file, factories]) =>
      factories.flatMap((factory) =>
        Array.from(entriesOf(file, factory), ([route, entry]) => ({ factory, route, entry })),
      ),
    );
    this.#byName = new Map(this.current.map((each) => [nameOf(each.entry), each]));
    this.#byRoute = new Map(this.current.map((each) => [each.route, each]));
    this.#namesakes = groupBy(this.current, ({ entry }) => `${entry.factory} ${entry.route}`);
    this.#recordedFactories = groupBy(entries, factoryNameOf);
    this.#recordedNames = new Set(entries.map(nameOf));
    this.#unrecorded = groupBy(
      this.current.filter(({ entry }) => !this.#recordedNames.has(nameOf(entry))),
      ({ entry }) => factoryNameOf(entry) + signatureOf(entry),
    );
    this.#recordedMethods = groupBy(entries, ({ route }) => route);
    this.#recordedLinks = new Set(entries.map((entry) => nameOf(entry) + signatureOf(entry)));
  }

  #isRecorded({ entry }: Current): boolean {
    return this.#recordedLinks.has(nameOf(entry) + signatureOf(entry));
  }

  readonly #matcher = remembered((factory: Factory) =>
    matcherOf(
      factory,
      factory.routes.filter((route) => isMatched(factory, route)),
    ),
  );

  /** For routes that no matcher holds. */
  readonly #standIn = remembered((factory: Factory) =>
    matcherOf(
      factory,
      factory.routes.filter((route) => !isMatched(factory, route) && isReadAlone(factory, route)),
      true,
    ),
  );

  #neighboursOf(factory: Factory, isWanted: (each: Current) => boolean): Neighbours | undefined {
    const routes = factory.routes.filter(
      (route) => isMatched(factory, route) && isWanted(this.#byRoute.get(route) as Current),
    );
    return routes.length > 0 ? new Neighbours(routes.flatMap(formsOf)) : undefined;
  }

  readonly #allRoutes = remembered((factory: Factory) => this.#neighboursOf(factory, () => true));
  readonly #newRoutes = remembered((factory: Factory) =>
    this.#neighboursOf(factory, (each) => !this.#isRecorded(each)),
  );

  /** A recorded factory's matcher, under each list of bases that it has had. */
  readonly #oldMatcher = remembered((name: string) => {
    const matched = (this.#recordedFactories.get(name) ?? []).filter((entry) => entry.matched);
    const routes = matched
      .toSorted((a, b) => (a.place ?? 0) - (b.place ?? 0))
      .map((entry, nth) => loadEntry(entry, nth).routes[0]);
    return remembered((key: string) => matcherOf(loadEntry(JSON.parse(key), 0), routes));
  });

  recorded(entry: Entry): Recorded {
    const factory = loadEntry(entry, 0);
    const [route] = factory.routes;
    const alone = readerAlone(sitesOf(factory), route);
    const { bases, options } = entry;
    const key = JSON.stringify({
      factory: "",
      route: "",
      bases,
      options,
      templates: ["/"],
      fields: [],
    });
    const matcher = entry.matched ? this.#oldMatcher(factoryNameOf(entry))(key) : undefined;
    return {
      factory,
      route,
      read(uri) {
        const was = alone(uri);
        const isOwn = !matcher || matcher(uri, route.method)?.shape.name === route.name;
        return was && !was.issue && isOwn ? was : undefined;
      },
    };
  }

  /** By its name, or else the route that reads its plainest link, if that is not known as another. */
  #heirOf(entry: Entry, recorded: () => Recorded): Current | undefined {
    const named =
      this.#byName.get(nameOf(entry)) ??
      this.#namesakes
        .get(`${entry.factory} ${entry.route}`)
        ?.find((each) => !this.#recordedNames.has(nameOf(each.entry)));
    if (named && signatureOf(named.entry) === signatureOf(entry)) return named;
    // Its old name may have gone to a new route.
    const twin = this.#unrecorded.get(factoryNameOf(entry) + signatureOf(entry))?.[0];
    if (twin ?? named) return twin ?? named;
    const [link] = linksOf(recorded());
    // Its own factory comes first, as another's "/" also reads a link that routes by the hash.
    const isOwn = ({ name }: Factory) => Number(name === entry.factory);
    for (const factory of link ? this.#factories.toSorted((a, b) => isOwn(b) - isOwn(a)) : []) {
      for (const read of [this.#matcher(factory), this.#standIn(factory)]) {
        const now = read(link?.uri as string, entry.method);
        const heir = now && this.#byRoute.get(now.shape);
        if (!heir) continue;
        const { route } = heir.entry;
        const isAnother =
          // What was constant text is a value now, as for a route that takes all else.
          valuesInPath(now) > valuesInPath(link?.was as Reading) ||
          this.#recordedNames.has(nameOf(heir.entry)) ||
          (route !== entry.route &&
            this.#recordedMethods
              .get(route)
              ?.some((other) => factoryNameOf(other) === factoryNameOf(entry)));
        // An alias shows that the route is meant to take these links.
        if (!isAnother || formOf(now.form).isAlias) return heir;
      }
    }
    return undefined;
  }

  /** What reads the heir's links today. It is the matcher wherever one did so before, or nothing else does now. */
  #readerOf(entry: Entry, { factory, route }: Current): Read | undefined {
    const isByMatcher = entry.matched
      ? factory.matcher !== undefined
      : !isReadAlone(factory, route);
    return isByMatcher ? undefined : readerAlone(sitesOf(factory), route);
  }

  /** Any route's reading, for a link whose own route is gone. */
  readonly #readByAny: Read = (uri, verb) => {
    for (const factory of this.#factories) {
      const now = this.#matcher(factory)(uri, verb);
      if (now) return now;
    }
    return undefined;
  };

  /** `of` is the entry that this one is a part of, whose heir it has. */
  judge(entry: Entry, of: Entry = entry): Verdict {
    const recorded = remembered((each: Entry) => this.recorded(each));
    const heir = this.#heirOf(of, () => recorded(of));
    if (!heir) {
      const broken = firstBroken(linksOf(recorded(entry)), undefined, this.#readByAny);
      return { heir, ...(broken && { broken }) };
    }
    const isSame = signatureOf(heir.entry) === signatureOf(entry) && this.#isRecorded(heir);
    const alone = isSame && !entry.matched ? undefined : this.#readerOf(entry, heir);
    const rivals =
      alone || (isSame && !entry.matched)
        ? undefined
        : (isSame ? this.#newRoutes : this.#allRoutes)(heir.factory);
    if (isSame && !rivals) return { heir };
    const old = recorded(entry);
    function* links(): Generator<Link> {
      if (!isSame) yield* linksOf(old);
      if (!isSame && heir) yield* linksTakenBy(old, heir.factory, heir.route);
      for (const form of formsOf(old.route))
        for (const rival of rivals?.of(form) ?? [])
          if (!(formOf(rival).of === heir?.route && formsOf(heir.route).length === 1))
            yield* linksNear(old, form, rival);
    }
    const broken = firstBroken(links(), heir.route, alone ?? this.#matcher(heir.factory));
    return { heir, ...(broken && { broken }) };
  }
}
