import { baseName, dirName, joinPath } from "../../base/paths.ts";
import type { VersionFile } from "../../config/types.ts";
import { isLockFile } from "../../ecosystems/all.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { type Candidate, candidateAt, candidateOf } from "../candidate.ts";
import { addBumpFiles, readPlace, versionAt } from "../version_files.ts";
import { ForeignTable } from "./foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "./importer.ts";
import { sectionsFrom } from "./sections.ts";
import { stepsUsing } from "./workflows.ts";

const FILE = "knope.toml";
/** Where the manifests that knope knows keep their version. */
const VERSION_KEYS = [
  "package.version",
  "workspace.package.version",
  "project.version",
  "tool.poetry.version",
  "version",
];

export const KNOPE: Importer = {
  tool: "knope",
  read(tree, packages) {
    const [step] = stepsUsing(tree, /knope-dev\/action/);
    const config = ForeignTable.open(tree, FILE) ?? (step && new ForeignTable(step.file, {}));
    if (!config) return undefined;
    const imported: Imported = {
      ...emptyImport(config.file),
      project: {
        prerelease_start: 0,
        release_commit_pattern: String.raw`chore(\(.*\))?: prepare releases?\b`,
        zero_major_policy: "minor",
        zero_feature_policy: "patch",
        breaking_only_types: ["perf", "revert"],
        change_sources: ignoresCommits(config) ? ["files"] : ["commits", "files"],
        release_dependents: "never",
        squash_bodies: false,
        cascade_section_title: "",
        breaking_section_title: "Breaking Changes",
      },
    };
    const named = config.table("packages");
    const tables = config.peek("package")
      ? [["default", config.table("package")] as const]
      : named.keys().map((name) => [name, named.table(name)] as const);
    const titles: [string, string][] = [["feat", "Features"], ["fix", "Fixes"]];
    for (const [name, table] of tables) {
      const candidate = importPackage(table, { name, tree, packages, imported });
      const prefix = config.peek("package") ? "" : `${literal(name)}/`;
      candidate.settings.tag_format = `${prefix}v{version}`;
      imported.components.push(candidate);
      titles.unshift(...extraTitles(table));
    }
    if (tables.length === 0) imported.components = defaultPackages(packages);
    const isBuiltIn = ([type]: [string, string]) => Number(type === "feat" || type === "fix");
    imported.project.changelog_sections = sectionsFrom(
      titles.toSorted((a, b) => isBuiltIn(b) - isBuiltIn(a)),
    );
    config.ignore("github", "gitea");
    imported.notCarried.push(...config.unread());
    return imported;
  },
};

function ignoresCommits(config: ForeignTable): boolean {
  const key = "ignore_conventional_commits";
  // Older configs have the key on a workflow's step.
  const isOnStep = JSON.stringify(config.peek("workflows") ?? []).includes(`"${key}":true`);
  return config.table("changes").flag(key) ?? isOnStep;
}

interface Context {
  name: string;
  tree: Tree;
  packages: readonly FoundIn[];
  imported: Imported;
}

function importPackage(table: ForeignTable, context: Context): Candidate {
  const { name, tree, packages, imported } = context;
  const places = (table.list("versioned_files") ?? []).flatMap((entry) => placesOf(entry, context));
  const found = packages.find(({ manifest }) => manifest === places[0]?.file);
  // knope goes by a commit's scope, and never by its files.
  const candidate = candidateAt("", { name, manifest: found?.manifest ?? table.file });
  addBumpFiles(candidate, places);
  const [changelog, scopes] = [table.string("changelog"), table.strings("scopes")];
  if (scopes) candidate.settings.scopes = [...scopes, ""];
  if (table.flag("ignore_go_major_versioning")) candidate.settings.ecosystem_checks = false;
  const assets = (table.list("assets") ?? [])
    .flatMap((asset) => typeof asset === "string" ? asset : asset.string("path") ?? []);
  if (assets.length > 0) {
    imported.notCarried.push(`${table.nameOf("assets")}: list the built files in the key assets`);
  }
  return {
    ...candidate,
    packageName: found?.packageName,
    ecosystem: found?.ecosystem,
    version: places[0] && versionAt(tree, places[0]),
    changelog: changelog === undefined ? null : joinPath(changelog),
  };
}

function placesOf(entry: string | ForeignTable, { tree, imported }: Context): VersionFile[] {
  const file = joinPath(typeof entry === "string" ? entry : entry.string("path") ?? "");
  const patterns = typeof entry === "string" ? undefined : entry.strings("regex");
  const isDependency = typeof entry !== "string" && entry.string("dependency") !== undefined;
  // sync_dependencies and update_lock_files cover these, and a Go module's version is its tag.
  const isCovered = isDependency || isLockFile(baseName(file)) || baseName(file) === "go.mod";
  if (!patterns && isCovered) return [];

  const keys = patterns?.map((pattern) => `regex-all:${withOneGroup(pattern)}`) ?? VERSION_KEYS;
  const places = keys.map((key) => ({ file, key }));
  const usable = places.filter((place) => versionAt(tree, place) !== undefined);
  if (usable.length === 0) {
    const { problem = `${file} holds no version` } = readPlace(tree, places.at(-1)!);
    imported.notCarried.push(`versioned_files: ${problem}`);
  }
  return usable;
}

/** knope takes the group named `version`, and wharf the first group. */
function withOneGroup(pattern: string): string {
  return pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?P?<\w+>|\((?!\?)/g, (token) => {
    if (!token.startsWith("(")) return token;
    return token.endsWith("<version>") ? "(" : "(?:";
  });
}

/** The types of change files that have a section of their own, each with its title. */
function extraTitles(table: ForeignTable): [string, string][] {
  const renamed: Record<string, string> = { minor: "feat", patch: "fix" };
  return (table.tables("extra_changelog_sections") ?? []).flatMap((section) => {
    const title = section.string("name") ?? "Notes";
    return (section.strings("types") ?? []).filter((type) => type !== "major")
      .map((type): [string, string] => [renamed[type] ?? type, title]);
  });
}

/** With no package in its config, knope releases a workspace's members, or else the top. */
function defaultPackages(packages: readonly FoundIn[]): Candidate[] {
  const real = packages.filter(({ notPackage }) => !notPackage);
  const atTop = real.filter(({ manifest }) => dirName(manifest) === "");
  if (atTop.length > 0) {
    const candidate = candidateOf(atTop[0]!, { tag_format: "v{version}" });
    addBumpFiles(candidate, atTop.flatMap(({ bump_files }) => bump_files));
    return [{ ...candidate, name: "default", paths: ["**"] }];
  }
  return real.map((found) => {
    const name = found.packageName ?? found.name;
    const settings = { tag_format: `${literal(name)}/v{version}`, scopes: [name, ""] };
    return { ...candidateOf(found, settings), paths: ["**"] };
  });
}
