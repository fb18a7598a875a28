/** Checks across a source's declarations: the names of generated things, aliases, codes and ties. */
import { checkAliases } from "./aliases.js";
import type { Report } from "./diagnostic.js";
import type { Factory, Named, SourceModel } from "./model.js";
import { isClassName } from "./names.js";
import { commonPath } from "./overlaps.js";
import { duplicateName, unusableName } from "./problems/declarations.js";
import { codeCollision, tiedRoutes } from "./problems/matchers.js";
import { type CodedRoute, codedRoutes, rankedGroups } from "./rank.js";

export function implName({ name }: { name: string }): string {
  return `${name}Impl`;
}

/** Every class that the sibling exports. */
export function generatedClasses({ factories, dataTypes }: SourceModel): Named[] {
  return [
    ...[...factories, ...dataTypes].map((owner) => ({ name: implName(owner), at: owner.at })),
    ...factories.flatMap((factory) => factory.matcher ?? []),
    ...factories.flatMap((factory) => factory.routes.flatMap((route) => route.dataClass ?? [])),
  ];
}

function checkCodes(factory: Factory, report: Report): void {
  const byValue = new Map<number, CodedRoute>();
  for (const route of codedRoutes(factory)) {
    const first = byValue.get(route.code.value) ?? route;
    byValue.set(route.code.value, first);
    if (first.code.name !== route.code.name) {
      report(route.code.at, codeCollision(first.name, route.name, route.code.value));
    }
  }
}

function checkTies(factory: Factory, report: Report): void {
  for (const group of rankedGroups(factory)) {
    for (const [index, route] of group.entries()) {
      for (const earlier of group.slice(0, index)) {
        const path =
          earlier.code.value === route.code.value ? undefined : commonPath(earlier, route);
        if (path === undefined) continue;
        report(route.at, tiedRoutes(earlier.name, route.name, path));
        break;
      }
    }
  }
}

export function checkSource(model: SourceModel, report: Report): void {
  const taken = new Set<string>();
  for (const { name, at } of generatedClasses(model)) {
    if (!isClassName(name)) report(at, unusableName(name, "a generated class"));
    else if (taken.has(name)) report(at, duplicateName(name));
    taken.add(name);
  }
  for (const factory of model.factories) checkAliases(factory, report);
  for (const factory of model.factories.filter(({ matcher }) => matcher)) {
    checkCodes(factory, report);
    checkTies(factory, report);
  }
}
