// A repository may have one tool release its crates, and another its other packages.

import type { Candidate, ProjectSettings } from "../candidate.ts";
import type { Past } from "../infer/past.ts";
import { seriesFor, seriesOfAll, wasReplacedBy } from "../infer/series.ts";
import { excludeNested } from "../overlaps.ts";
import type { Imported } from "./importer.ts";

/** The rules that a component can have for itself. */
const OWN_RULES = [
  "version_source",
  "zero_major_policy",
  "zero_feature_policy",
  "prerelease_policy",
] as const;
const DEPENDENCY_RULES = [
  "sync_dependencies",
  "release_dependents",
  "release_dev_dependents",
  "keep_range_precision",
] as const;

/** Adds the second tool's packages with its rules, if the first has none of them and it still tags. */
export function addSecondTool(
  first: Imported,
  second: Imported,
  { tool, past }: { tool: string; past: Past },
): void {
  const added = second.components;
  const theFirsts = seriesOfAll(first.components, past);
  const isShared = (candidate: Candidate) =>
    first.components.some(({ directory }) => directory === candidate.directory) ||
    theFirsts.some((series) => series === seriesFor(candidate, past));
  const stillTags = seriesOfAll(added, past).some((series) => !wasReplacedBy(series, theFirsts));
  // Where changes are described is one setting for all packages.
  const usesChangeFiles = [first, second].some(({ project }) => project.change_sources);
  if (added.some(isShared) || !stillTags || usesChangeFiles) return;

  for (const imported of [first, second]) handRulesDown(imported);
  if (second.project.sync_dependencies && !first.project.sync_dependencies) {
    for (const key of DEPENDENCY_RULES) {
      Object.assign(first.project, { [key]: second.project[key] });
    }
  }
  first.components.push(...added);
  excludeNested(first.components);
  first.fixed.push(...second.fixed);
  first.linked.push(...second.linked);
  const manifests = new Set(added.map(({ manifest }) => manifest));
  first.leftOut = first.leftOut.filter(({ manifest }) => !manifests.has(manifest));
  first.notCarried.push(
    `${second.file}: the packages of ${tool} keep its rules for versions; ` +
      "what only [project] can say, such as the changelog's sections, is one for all packages",
    ...second.notCarried,
  );
}

/** Moves a tool's rules from the project to its components, so that they hold for no others. */
function handRulesDown({ project, components }: Imported): void {
  const rules: ProjectSettings = { ...project };
  for (const key of [...OWN_RULES, "bump_rules"] as const) delete project[key];
  for (const { settings } of components) {
    for (const key of OWN_RULES) Object.assign(settings, { [key]: settings[key] ?? rules[key] });
    settings.bump_rules = { ...rules.bump_rules, ...settings.bump_rules };
  }
}
