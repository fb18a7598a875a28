/** What a pass finds, read from its models. */
import { formatDiagnostic } from "../../dist/model/diagnostic.js";
import { resolveLayout } from "../../dist/project/options.js";
import { Project } from "../../dist/project/project.js";

/** Each route's fields, as `name?: values` or `name: kind`, and the text of the diagnostics. */
export async function readFields(scratch, options = {}) {
  const project = new Project(resolveLayout({ cwd: scratch.root, cache: false, ...options }));
  const { diagnostics } = await project.pass({ mode: "read" });
  const describe = ({ name, absent, codec }) =>
    `${name}${absent === "required" ? "" : "?"}: ${codec.values?.toSorted().join("|") ?? codec.adapter?.import.local ?? codec.kind}`;
  const routes = project.models.flatMap(({ factories }) =>
    factories.flatMap((each) => each.routes),
  );
  return {
    routes: Object.fromEntries(routes.map(({ name, fields }) => [name, fields.map(describe)])),
    problems: diagnostics.map(formatDiagnostic).join("\n"),
  };
}
