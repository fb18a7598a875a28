/** Checks across a source's declarations: the names of generated things, aliases, codes and ties. */
import { checkAliases } from "./aliases.js";
import type { Report } from "./diagnostic.js";
import type { Factory, Named, SourceModel } from "./model.js";
import { isClassName, routeObjectNames, routeTableName } from "./names.js";
import { duplicateName, unusableName } from "./problems/declarations.js";
import { codeCollision } from "./problems/matchers.js";
import { type CodedRoute, codedRoutes } from "./table.js";
import { checkTies } from "./ties.js";

export function implName({ name }: { name: string }): string {
  return `${name}Impl`;
}

/** Everything that the sibling exports. */
export function exportedNames({ factories, dataTypes }: SourceModel): Named[] {
  const routeObjects = factories.flatMap(({ name, routes, routeObjects: suffix }) =>
    suffix
      ? [
          { name: routeTableName(name, suffix.name), at: suffix.at },
          ...routes.flatMap((route) =>
            Object.values(routeObjectNames(route.name, suffix.name)).map((name) => ({
              name,
              at: route.at,
            })),
          ),
        ]
      : [],
  );
  return [
    ...[...factories, ...dataTypes].map((owner) => ({ name: implName(owner), at: owner.at })),
    ...factories.flatMap((factory) => factory.matcher ?? []),
    ...factories.flatMap((factory) => factory.routes.flatMap((route) => route.dataClass ?? [])),
    ...routeObjects,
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

export function checkSource(model: SourceModel, report: Report): void {
  const taken = new Set<string>();
  for (const { name, at } of exportedNames(model)) {
    if (!isClassName(name)) report(at, unusableName(name, "a generated class or object"));
    else if (taken.has(name)) report(at, duplicateName(name));
    taken.add(name);
  }
  for (const factory of model.factories) checkAliases(factory, report);
  for (const factory of model.factories.filter(({ matcher }) => matcher)) {
    checkCodes(factory, report);
    checkTies(factory, report);
  }
}
