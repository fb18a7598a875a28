/** An adapter goes wherever the compiler takes its type, or a warning says that it does not. */
import { expect, test } from "vitest";
import { readFields } from "../support/fields.js";
import { project } from "../support/scratch.js";

const MODEL = `
  import type { TypeAdapter } from "boring-uri";
  /** @TypeAdapter(cents) */ export type Cents = number;
  /** @TypeAdapter(hex) */ export type Hex = number;
  /** @TypeAdapter(euros) */ export type Euros = Cents;
  /** @TypeAdapter(tabs) */ export type Tab = "a" | "b" | "c";
  /** @TypeAdapter(lists) */ export type Ids = number[];
  /** @TypeAdapter(points) */ export interface Point { x: number; y: number }
  /** @TypeAdapter(kinds) */ export enum Kind { A, B, C }
  /** @TypeAdapter(json) */ export type Json<T> = T;
  /** @TypeAdapter(json) */ export type Loose = any;
  export declare const cents: TypeAdapter<number>, hex: TypeAdapter<number>, euros: TypeAdapter<number>,
    tabs: TypeAdapter<Tab>, lists: TypeAdapter<Ids>, points: TypeAdapter<Point>, kinds: TypeAdapter<Kind>,
    json: TypeAdapter<any>;
  export interface Sub extends Point {}
  export interface Pair<T> { min: T; max: T }
  export type Deep<T> = T extends object ? { [Key in keyof T]?: Deep<T[Key]> } : T;
  export type Frozen<T> = Readonly<T>;
  export type Plain<T> = { [Key in keyof T]: number };
  export type Scalar<T> = T extends object ? never : T;
  declare global { /** @TypeAdapter(hex) */ type Colour = number }`;

const FOLLOWED = {
  'Partial<Record<"min" | "max", Cents>>': ["max?: cents", "min?: cents"],
  'Pick<Pair<Cents>, "min"> & Pick<Pair<Hex>, "max">': ["min: cents", "max: hex"],
  "Deep<Pair<Cents>>": ["min?: cents", "max?: cents"],
  "Plain<Pair<Cents>>": ["min: number", "max: number"],
  'Pair<Euros>["min"]': ["x: euros"],
  "[Hex, Cents][1]": ["x: cents"],
  "true extends boolean ? Cents : Hex": ["x: cents"],
  "Awaited<Promise<Hex>>[]": ["x: hex"],
  "ReturnType<() => Cents | null>": ["x?: cents"],
  "z.infer<typeof schema>": ["price: cents", "count: number"],
  "Frozen<Point>": ["x: points"],
  "Partial<Point>": ["x?: number", "y?: number"],
  Sub: ["x: number", "y: number"],
  "keyof Point": ["x: x|y"],
  "Record<keyof Point, number>": ["x: number", "y: number"],
  "Record<Tab, string>": ["a: text", "b: text", "c: text"],
  'Pair<Ids>["min"]': ["x: lists"],
  'Pair<Json<string>>["min"]': ["x: json"],
  Loose: ["x: json"],
  "Kind.A | Kind.B | Kind.C": ["x: kinds"],
  'Pair<Colour>["min"]': ["x: hex"],
};
const REPORTED = {
  "Plain<{ x: Cents }>": "Cents",
  "Kind.A | Kind.B": "Kind",
  'Exclude<Tab, "a">': "Tab",
  "Cents | Hex": "Cents",
  "Cents & Hex": "Hex",
  "Cents & { brand: 1 }": "Cents",
  "Scalar<Cents>": "Cents",
  'Readonly<Pair<Ids>["min"]>': "Ids",
};

const types = [...Object.keys(FOLLOWED), ...Object.keys(REPORTED)];
const source = (type, index) => `
  import { z } from "zod";
  import type { Cents, Deep, Euros, Frozen, Hex, Ids, Json, Kind, Loose, Pair, Plain, Point, Scalar, Sub, Tab } from "./model.js";
  const schema = z.object({ price: z.custom<Cents>(), count: z.number() });
  /** @UriFactory */ export interface Links { /** @UriBuilder */ go${index}(x: ${type}): string }`;
const files = Object.fromEntries(types.map((type, index) => [`s${index}.ts`, source(type, index)]));
const { routes, problems } = await readFields(
  project({ "model.ts": MODEL, ...files }).install("zod"),
);
const problemsOf = (type) =>
  problems.split("\n").filter((line) => line.startsWith(`s${types.indexOf(type)}.ts`));

test.each(Object.entries(FOLLOWED))("%s", (type, fields) => {
  expect([routes[`go${types.indexOf(type)}`], problemsOf(type)]).toEqual([fields, []]);
});

test.each(Object.entries(REPORTED))("%s is reported", (type, name) => {
  expect(problemsOf(type)).toEqual([
    expect.stringContaining(`warning BU3010: The type of "x" is made from ${name},`),
  ]);
});
