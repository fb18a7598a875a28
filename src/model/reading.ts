/** What generated code would read from a URI, worked out from the model. No code of the user's runs. */
import { forms } from "../runtime/forms.js";
import { constants } from "../runtime/other-params.js";
import { locate } from "../runtime/parse.js";
import { type Reader, UriReader } from "../runtime/reader.js";
import { route as row } from "../runtime/router.js";
import type { Sites } from "../runtime/site.js";
import type { Declared } from "../runtime/template.js";
import type { UriIssue } from "../runtime/types.js";
import { VerbRouter } from "../runtime/verb-router.js";
import { formOf, formsOf } from "./forms.js";
import { type FieldText, interpret } from "./interpret.js";
import type { DataType, Factory, Route } from "./model.js";
import { sitesOf } from "./sites.js";
import { tableOf } from "./table.js";

/** A URI whose path fits. */
export interface Reading<T = Route> {
  shape: T;
  /** The form that fits. */
  form: T;
  fields: FieldText[];
  /** Why it would be refused all the same. */
  issue: UriIssue | undefined;
}

export type Read<T = Route> = (uri: string, verb?: string) => Reading<T> | undefined;

function noting<T extends Route | DataType>(
  shape: T,
  form: T,
  note: (reading: Reading<T>) => void,
): Declared<object> {
  const declared = interpret(form);
  const read = (from: Reader) => {
    const fields = declared.read(from);
    note({ shape, form, fields, issue: (from as UriReader).issue });
    return fields;
  };
  return { ...declared, read };
}

/** Reads as a matcher of these routes does. With `asOne`, they all share a code. */
export function matcherOf(factory: Factory, routes: readonly Route[], asOne = false): Read {
  let attempts: Reading[] = [];
  const originals = new Map(
    routes.map((route) => {
      const code = { value: 0, enabled: route.code?.enabled ?? true, at: route.at };
      return [asOne ? { ...route, code } : route, route];
    }),
  );
  const table = tableOf({ ...factory, routes: [...originals.keys()] }).map(
    ({ route: form, rank, tie, preferred }) =>
      row(
        form.name,
        form.code.value,
        noting<Route>(originals.get(formOf(form).of) as Route, form, (reading) =>
          attempts.push(reading),
        ),
        { method: form.method, rank, tie, prefer: constants(...preferred) },
      ),
  );
  const router = new VerbRouter(sitesOf(factory), () => table, undefined);
  return (uri, verb) => {
    attempts = [];
    router.resolve(uri, verb);
    return attempts.find(({ issue }) => !issue) ?? attempts[0];
  };
}

/** Reads as a data class or a route object does. */
export function readerAlone<T extends Route | DataType>(bases: Sites, shape: T): Read<T> {
  let last: Reading<T> | undefined;
  const note = (reading: Reading<T>) => {
    last = reading;
  };
  const by = forms({
    bases,
    text: "",
    of: formsOf(shape).map((form) => noting(shape, form, note)),
  });
  return (uri) => {
    const reader = new UriReader(uri);
    if (!locate(reader, by) || reader.issue) return undefined;
    by.read(reader);
    return last;
  };
}

/** Whether the factory's matcher can give the route. */
export function isMatched({ matcher }: Factory, { code }: Route): boolean {
  return matcher !== undefined && code !== undefined && code.enabled !== false;
}

export function isReadAlone({ routeObjects }: Factory, { dataClass }: Route): boolean {
  return routeObjects !== undefined || dataClass !== undefined;
}
