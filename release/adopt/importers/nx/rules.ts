// How `nx release` turns commits into versions. Its defaults changed in Nx 22 and 23.

import type { BumpRules } from "../../../config/types.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { BUMP_KINDS } from "../../../version/bump_kind.ts";
import type { ForeignTable } from "../foreign_table.ts";
import type { Imported } from "../importer.ts";
import { majorVersionOf } from "../tool_version.ts";

export function readRules(tree: Tree, release: ForeignTable, imported: Imported): void {
  const { project, components, notCarried } = imported;
  const version = release.table("version");
  const older = version.table("generatorOptions");
  const option = (key: string) => version.string(key) ?? older.string(key);
  for (const table of [version, older]) {
    table.ignore("currentVersionResolver", "fallbackCurrentVersionResolver", "git");
  }
  if (option("updateDependents") === "never") project.release_dependents = "never";
  project.release_dev_dependents = true;

  const groups = release.table("groups");
  const versionTables = [
    version,
    ...groups.keys().map((name) => groups.table(name).table("version")),
  ];
  const readsCommits = versionTables.some((table) => table.flag("conventionalCommits")) ||
    option("specifierSource") === "conventional-commits";
  if (!readsCommits) {
    imported.sizesAreChosen = true;
    notCarried.push("Nx asks a person for each version: wharf takes it from the commits");
    return;
  }

  // The newest, where no range tells.
  const major = majorVersionOf(tree, "nx") ?? Infinity;
  if (version.flag("adjustSemverBumpsForZeroMajorVersion") ?? major >= 23) {
    project.zero_major_policy = "minor";
    project.zero_feature_policy = "patch";
  }
  const commits = release.table("conventionalCommits");
  if (commits.flag("useCommitScope") ?? major >= 22) {
    for (const { settings } of components) settings.bump_policy = "scoped";
  }
  Object.assign(project, bumpRules(commits.table("types")));
}

/** Only `feat` and `fix` make a release, unless `types` says otherwise. */
function bumpRules(types: ForeignTable): Imported["project"] {
  const rules: BumpRules = {};
  const silent = new Set(["perf", "revert"]);
  for (const type of types.keys()) {
    types.ignore(type);
    const entry = types.peek(type);
    const asked = entry === false ? "none" : (entry as { semverBump?: unknown })?.semverBump;
    const kind = BUMP_KINDS.find((other) => other === asked);
    if (asked === "none") silent.add(type);
    if (!kind) continue;
    rules[type] = kind;
    silent.delete(type);
  }
  return { bump_rules: rules, breaking_only_types: [...silent] };
}
