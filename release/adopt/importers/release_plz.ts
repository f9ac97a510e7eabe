import { joinPath } from "../../base/paths.ts";
import { DEFAULT_RULES } from "../../config/project.ts";
import type { BumpRules } from "../../config/types.ts";
import { cargoMembers } from "../../ecosystems/cargo/manifest.ts";
import { CARGO } from "../../ecosystems/cargo/mod.ts";
import type { Found } from "../../ecosystems/common/found.ts";
import { onlyFile } from "../../ecosystems/common/groups.ts";
import type { Manifest } from "../../ecosystems/common/manifest.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { STANDARD_TYPES } from "../../history/commit.ts";
import { type Candidate, candidateOf, leftOutAs, type ProjectSettings } from "../candidate.ts";
import { excludeNested } from "../overlaps.ts";
import { sectionsOfParsers } from "./commit_parsers.ts";
import { ForeignTable } from "./foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "./importer.ts";
import { commandLines, stepsUsing } from "./workflows.ts";

const FILES = ["release-plz.toml", ".release-plz.toml"];
const ACTION = /release-plz\/action|\/release-plz-action/;

const DEFAULT_CHANGELOG: ProjectSettings = {
  changelog_sections: [
    { title: "Added", types: ["feat"] },
    { title: "Changed", types: ["changed"] },
    { title: "Deprecated", types: ["deprecated"] },
    { title: "Removed", types: ["removed"] },
    { title: "Fixed", types: ["fix"] },
    { title: "Security", types: ["security"] },
  ],
  other_section_title: "Other",
  cascade_section_title: "Other",
};

export const RELEASE_PLZ: Importer = {
  tool: "release-plz",
  read(tree) {
    const steps = stepsUsing(tree, ACTION);
    const input = (name: string) =>
      steps.map(({ inputs }) => inputs[name]).find((value) => typeof value === "string");
    const manifest = joinPath(input("manifest_path") ?? input("project_manifest") ?? "Cargo.toml");
    const [run] = [...steps, ...commandLines(tree, /\brelease-plz +(?:release|update)/)];
    const config = [input("config") ?? [], FILES].flat().values()
      .map((file) => ForeignTable.open(tree, joinPath(file))).find(Boolean) ??
      (run && new ForeignTable(run.file, {}));
    const crates = config ? cratesOf(tree, manifest) : [];
    if (!config || crates.length === 0) return undefined;

    const workspace = config.table("workspace");
    const imported: Imported = {
      ...emptyImport(config.file),
      project: {
        release_commit_pattern: String.raw`chore(\(.*\))?: release\b`,
        zero_major_policy: "minor",
        prerelease_policy: "continue",
        sync_dependencies: true,
        release_dependents: "rewritten",
        keep_range_precision: true,
        release_dev_dependents: true,
        squash_bodies: false,
        raised_version: "release",
        ...changelogSettings(tree, config),
      },
      firstReleaseKeepsVersion: true,
    };
    readTriggers(workspace, imported);
    addCrates(crates, config, imported);
    if (workspace.flag("semver_check") !== false) {
      imported.notCarried.push(
        "semver_check: release-plz asks cargo-semver-checks whether a crate's API broke, and wharf " +
          'does not; mark such a commit with "!", or run `wharf bump --force CRATE:KIND`',
      );
    }
    workspace.ignore("allow_dirty", "publish_allow_dirty", "release_always", "max_analyze_commits");
    imported.notCarried.push(...config.unread());
    return imported;
  },
};

function changelogSettings(tree: Tree, config: ForeignTable): ProjectSettings {
  const cliffFile = config.table("workspace").string("changelog_config");
  const cliff = cliffFile ? ForeignTable.open(tree, joinPath(cliffFile)) : undefined;
  const parsers = (cliff?.table("git") ?? config.table("changelog")).tables("commit_parsers");
  return parsers?.length ? sectionsOfParsers(parsers) : DEFAULT_CHANGELOG;
}

function cratesOf(tree: Tree, file: string): Found[] {
  const top = tree.manifests.get(file);
  if (!top) return [];
  const directories = [top, ...cargoMembers(top, tree.manifests)].map(({ directory }) => directory);
  return [...new Set(directories)].flatMap((directory) => CARGO.packageAt(tree, directory) ?? [])
    .map((crate) => crate.directory === "" ? withPackagedFiles(crate, top) : crate)
    .map((crate) => withReadme(crate, { tree, top }));
}

/** Cargo packs a crate's README wherever that lies, so a change to it is a change to the crate. */
function withReadme(crate: Found, { tree, top }: { tree: Tree; top: Manifest }): Found {
  const manifest = tree.manifests.get(joinPath(crate.directory, "Cargo.toml"))!;
  const isInherited = manifest.has("package", "readme", "workspace");
  const written = isInherited
    ? top.string("workspace", "package", "readme")
    : manifest.string("package", "readme");
  const readme = written && (isInherited ? top : manifest).resolve(written);
  if (!readme || crate.directory === "" || !tree.files.includes(readme)) return crate;
  if (readme.startsWith(`${crate.directory}/`)) return crate;
  return { ...crate, paths: [...crate.paths, onlyFile(readme)] };
}

/** release-plz looks at all that Cargo would pack, which at the top is more than the sources. */
function withPackagedFiles(crate: Found, manifest: Manifest): Found {
  const included = manifest.strings("package", "include");
  if (included.length > 0) return { ...crate, paths: [...included, "/Cargo.toml"] };
  return { ...crate, paths: ["**"], exclude_paths: manifest.strings("package", "exclude") };
}

/** Any commit makes a release, unless `release_commits` says which do. */
function readTriggers(workspace: ForeignTable, { project }: Imported): void {
  const pattern = workspace.pattern("release_commits");
  if (!pattern) {
    project.bump_rules = { "*": "patch" };
    project.unknown_commit_policy = "patch";
    project.release_dependency_updates = true;
    return;
  }
  project.bump_rules = {};
  project.breaking_only_types = [];
  for (const type of STANDARD_TYPES) {
    const releases = [`${type}: a`, `${type}(a): a`].some((header) => pattern.test(header));
    const releasesByDefault = Object.hasOwn(DEFAULT_RULES, type);
    if (releases && !releasesByDefault) project.bump_rules[type] = "patch";
    if (!releases && releasesByDefault) project.breaking_only_types.push(type);
  }
}

function addCrates(crates: Found[], config: ForeignTable, imported: Imported): void {
  const entries = config.tables("package") ?? [];
  const tables = new Map<Candidate, ForeignTable>();
  for (const crate of crates) {
    const workspace = config.table("workspace");
    const own = entries.find((entry) => entry.string("name") === crate.name) ??
      new ForeignTable(config.file, {});
    const tableWith = (key: string) => {
      workspace.ignore(key);
      return own.peek(key) === undefined ? workspace : own;
    };
    const flag = (key: string) => tableWith(key).flag(key);
    const isTaggedOnly = flag("git_only") || flag("publish") === false && own.flag("release");
    if (flag("release") === false) {
      imported.leftOut.push(leftOutAs(crate, `${config.file} sets release = false`));
    } else if (crate.private && !isTaggedOnly) {
      imported.leftOut.push(leftOutAs(crate, "its manifest sets publish = false"));
    } else {
      const candidate = componentOf(crate, tableWith, imported.notCarried);
      const changelog = own.string("changelog_path");
      if (changelog && candidate.changelog) candidate.changelog = joinPath(changelog);
      tables.set(candidate, own);
    }
  }
  const components = imported.components = [...tables.keys()];
  // Cargo leaves another crate's directory out of a package, released or not.
  excludeNested(components, crates);
  for (const [component, own] of tables) {
    component.usualTagFormat = components.length > 1
      ? `${component.name}-v{version}`
      : "v{version}";
    const included = own.strings("changelog_include") ?? [];
    const paths = crates.filter(({ name }) => included.includes(name)).flatMap(({ paths }) =>
      paths
    );
    component.paths = [...new Set([...component.paths, ...paths])];
    component.exclude_paths = component.exclude_paths.filter((path) => !paths.includes(path));
  }
  const groups = Map.groupBy(components, (member) => tables.get(member)!.string("version_group"));
  groups.delete(undefined);
  // Its manual says that only the changed members move, but it gives all of them the version.
  imported.fixed = [...groups.values()].filter((group) => group.length > 1);
}

function componentOf(
  crate: Found,
  tableWith: (key: string) => ForeignTable,
  notCarried: string[],
): Candidate {
  const flag = (key: string) => tableWith(key).flag(key);
  const candidate = candidateOf({ ...crate, ecosystem: CARGO });
  const { settings } = candidate;
  if (!flag("features_always_increment_minor")) settings.zero_feature_policy = "patch";
  if (crate.version?.startsWith("0.0.")) settings.max_bump = "patch";
  if (flag("changelog_update") === false) candidate.changelog = null;
  if (flag("git_release_enable") === false) settings.forge_release = false;
  if (flag("git_tag_enable") === false) notCarried.push("git_tag_enable: wharf tags each release");

  const rules: BumpRules = {};
  for (const kind of ["minor", "major"] as const) {
    const key = `custom_${kind}_increment_regex`;
    const pattern = tableWith(key).pattern(key);
    // The pattern is for a type, so its own words are the types that it may add.
    const types = [...STANDARD_TYPES, ...pattern?.source.match(/[a-z]{2,}/g) ?? []];
    for (const type of types) if (pattern?.test(type)) rules[type] = kind;
  }
  settings.bump_rules = rules;

  const template = tableWith("git_tag_name").string("git_tag_name");
  const format = template?.split(/\{\{-? *version *-?\}\}/)
    .map((text) => text.replace(/\{\{-? *package *-?\}\}/g, crate.name));
  if (format?.length === 2 && !/\{[{%]/.test(format.join(""))) {
    settings.tag_format = format.map(literal).join("{version}");
  } else if (template !== undefined) {
    notCarried.push(`git_tag_name: "${template}" is too rich, so the tags that exist decide`);
  }
  return candidate;
}
