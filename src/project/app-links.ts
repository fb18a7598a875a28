/** The step of a pass that keeps the app-link files current. */
import { type AppLinks, appLinksOf } from "../emit/app-links/app-links.js";
import {
  type Merged,
  mergeAssetLinks,
  mergeAssociation,
  mergeExpo,
  mergeManifest,
} from "../emit/app-links/merge.js";
import { aboutFile, type Diagnostic } from "../model/diagnostic.js";
import { child, relative } from "../model/paths.js";
import { associationTooLarge, errorsElsewhere } from "../model/problems/app-links.js";
import { Memo, sourcesIn, surveyAll } from "./all-sources.js";
import type { AppLinksConfig } from "./app-links-config.js";
import { CONFIG_NAME } from "./config.js";
import type { Outputs } from "./outputs.js";
import type { Project } from "./project.js";
import type { Survey } from "./survey.js";

const MAX_ASSOCIATION_BYTES = 128_000;

interface Plan {
  files: [path: string, encoding: "utf8" | "latin1", merge: (text: string | undefined) => Merged][];
  warnings: Diagnostic[];
}

function planOf(root: string, config: AppLinksConfig, links: AppLinks): Plan {
  const { manifest, wellKnown, expo, android, appIds } = config;
  const { files, warnings }: Plan = {
    files: [],
    warnings: links.warnings((manifest ?? expo) !== undefined),
  };
  // As Latin-1, each byte of the manifest stays as it is.
  if (manifest) files.push([manifest, "latin1", (text) => mergeManifest(text, links.filters)]);
  if (expo) files.push([expo, "utf8", (text) => mergeExpo(text, links.expo)]);
  for (const host of wellKnown?.includes("{host}") ? links.hosts : [undefined]) {
    // Windows allows no "*" in a name.
    const folder = wellKnown?.replaceAll("{host}", host?.replace("*", "_") ?? "");
    if (folder && android)
      files.push([
        child(folder, "assetlinks.json"),
        "utf8",
        (text) => mergeAssetLinks(text, android.package, android.fingerprints),
      ]);
    if (!folder || !appIds) continue;
    const [path, components] = [
      child(folder, "apple-app-site-association"),
      links.components(host),
    ];
    files.push([path, "utf8", (text) => mergeAssociation(text, appIds, components)]);
    if ((mergeAssociation(undefined, appIds, components) as string).length > MAX_ASSOCIATION_BYTES)
      warnings.push(aboutFile(relative(root, path), associationTooLarge()));
  }
  return { files, warnings };
}

const plans = new WeakMap<Project, Memo<Plan>>();

/** Without `outputs`, it only gives the warnings. */
export async function keepAppLinks(
  project: Project,
  survey: Survey,
  config: AppLinksConfig & { folder: string },
  outputs: Outputs | undefined,
): Promise<Diagnostic[]> {
  const { root } = project.layout;
  const whole = await surveyAll(project, survey, config.folder);
  const { models, failed } = sourcesIn(
    project,
    whole,
    (path) => whole.configOf(path)?.appLinks?.folder === config.folder,
  );
  const [first] = failed;
  if (first !== undefined) {
    const at = relative(root, child(config.folder, CONFIG_NAME));
    return failed.some((path) => survey.covers(path))
      ? []
      : [aboutFile(at, errorsElsewhere(relative(root, first)))];
  }
  const memo = plans.get(project) ?? new Memo<Plan>();
  plans.set(project, memo);
  const { files, warnings } = memo.get(
    config.folder,
    [config, ...models.map(([, model]) => model)],
    () => planOf(root, config, appLinksOf(models.flatMap(([, { factories }]) => factories))),
  );
  for (const file of files) outputs?.update(...file);
  return warnings;
}
