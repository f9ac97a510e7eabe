import { joinPath } from "../../../base/paths.ts";
import { describeTarget } from "../../../files/version_file.ts";
import type { Candidate } from "../../candidate.ts";
import { excludeNested } from "../../overlaps.ts";
import type { ForeignTable } from "../foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "../importer.ts";
import { sectionsFrom } from "../sections.ts";
import { type ImportedPackage, importPackage } from "./package.ts";
import { findSources } from "./sources.ts";

/** They limit release-please's calls to GitHub, which a plan does not make. */
const API_KEYS = [
  "release-search-depth",
  "commit-search-depth",
  "commit-batch-size",
  "sequential-calls",
];
const WORKSPACE_PLUGINS = ["node-workspace", "cargo-workspace", "maven-workspace"];

export const RELEASE_PLEASE: Importer = {
  tool: "release-please",
  read(tree, packages) {
    const sources = findSources(tree);
    if (sources.length === 0) return undefined;
    const imported: Imported = {
      ...emptyImport(sources[0]!.config.file),
      project: {
        release_commit_pattern: String.raw`chore(\(.*\))?: release\b`,
        sync_dependencies: false,
        squash_bodies: "paragraphs",
        empty_commits: "all",
        merge_titles: true,
      },
    };
    const { notCarried } = imported;
    const all: ImportedPackage[] = [];
    for (const source of sources) {
      const { config } = source;
      const paths = config.table("packages").keys()
        .filter((path) => !all.some(({ candidate }) => candidate.directory === joinPath(path)));
      if (paths.length === 0) {
        if (config.file !== imported.file) notCarried.push(`${config.file}: it adds no package`);
        continue;
      }
      const own = paths.map((path) => importPackage(path, { tree, packages, source, notCarried }));
      readTop(config, own, imported);
      notCarried.push(...config.unread());
      all.push(...own);
    }
    if (all.length === 0) throw sources[0]!.config.invalid("packages", "a table of packages");

    imported.components = all.map(({ candidate }) => candidate);
    imported.project.changelog_sections = sectionsFrom(
      all.flatMap(({ titles }) => Object.entries(titles)),
    );
    // The package at the top gets every commit, and any other only those of no deeper package.
    excludeNested(imported.components.filter(({ directory }) => directory !== ""));
    dropSharedPlaces(imported);
    keepHiddenBreaks(imported);
    return imported;
  },
};

function readTop(config: ForeignTable, packages: ImportedPackage[], imported: Imported): void {
  const { project } = imported;
  config.ignore(...API_KEYS, "always-link-local");
  const bootstrap = config.string("bootstrap-sha");
  project.bootstrap_commit ??= config.string("last-release-sha") || bootstrap || undefined;
  if (config.flag("separate-pull-requests") && packages.length > 1) {
    project.pull_request_per_component = true;
  }
  for (const plugin of config.list("plugins") ?? []) {
    const type = typeof plugin === "string" ? plugin : plugin.string("type") ?? "";
    if (typeof plugin !== "string") plugin.ignore("merge", "groupName");
    if (WORKSPACE_PLUGINS.includes(type)) {
      project.sync_dependencies = true;
      project.release_dev_dependents = true;
      if (type === "node-workspace") {
        const updatesPeers = typeof plugin !== "string" && plugin.flag("updatePeerDependencies");
        project.sync_peer_dependencies = updatesPeers ? undefined : false;
      }
    } else if (type === "linked-versions" && typeof plugin !== "string") {
      // In spite of its name, the plugin also releases the members that did not change.
      const names = plugin.strings("components") ?? [];
      const members = packages.filter(({ component }) => names.includes(component));
      if (members.length > 1) imported.fixed.push(members.map(({ candidate }) => candidate));
    } else {
      imported.notCarried.push(`the plugin ${type}: wharf has none like it`);
    }
  }
}

/** A breaking change counts even if its type is hidden, which the rule "none" would not allow. */
function keepHiddenBreaks({ components, project }: Imported): void {
  const allRules = components.map(({ settings }) => settings.bump_rules!);
  const hidden = Object.keys(allRules[0]!)
    .filter((type) => allRules.every((rules) => rules[type] === "none"));
  for (const rules of allRules) {
    for (const type of hidden) delete rules[type];
  }
  project.breaking_only_types = hidden;
}

/** wharf refuses to write two versions to one place, where release-please lets the last one win. */
function dropSharedPlaces({ components, fixed, notCarried }: Imported): void {
  const writers = new Map<string, Candidate>();
  for (const component of components) {
    component.bump_files = component.bump_files.filter(({ file, key }, index) => {
      const place = describeTarget(file, key);
      const first = writers.get(place) ?? component;
      writers.set(place, first);
      const movesAlong = fixed.some((group) => group.includes(first) && group.includes(component));
      if (first === component || movesAlong || index === 0) return true;
      notCarried.push(`extra-files: only ${first.name} writes ${file}, and not ${component.name}`);
      return false;
    });
  }
}
