import { baseName, joinPath } from "../../base/paths.ts";
import type { BumpRules } from "../../config/types.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { type Candidate, candidateAt } from "../candidate.ts";
import { addBumpFiles, lacksVersion } from "../version_files.ts";
import { ForeignTable } from "./foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "./importer.ts";
import { sectionsFrom } from "./sections.ts";
import { commandLines, stepsUsing } from "./workflows.ts";

const FILE = "cog.toml";
const HOOK_KEYS = [
  "pre_bump_hooks",
  "post_bump_hooks",
  "pre_package_bump_hooks",
  "post_package_bump_hooks",
];
/** They are about checking commits. */
const UNRELATED_KEYS = [
  "from_latest_tag",
  "ignore_merge_commits",
  "ignore_fixup_commits",
  "git_hooks",
  "scopes",
  "skip_untracked",
];
const DEFAULT_TITLES: [type: string, title: string][] = [
  ["feat", "Features"],
  ["fix", "Bug Fixes"],
  ["perf", "Performance Improvements"],
  ["revert", "Revert"],
  ["docs", "Documentation"],
  ["test", "Tests"],
  ["build", "Build system"],
  ["ci", "Continuous Integration"],
  ["refactor", "Refactoring"],
  ["chore", "Miscellaneous Chores"],
  ["style", "Style"],
];

export const COCOGITTO: Importer = {
  tool: "cocogitto",
  read(tree, packages) {
    const config = ForeignTable.open(tree, FILE);
    if (!config) return undefined;
    const listed = (config.peek("monorepo") ? config.table("monorepo") : config).table("packages");
    const hooks = HOOK_KEYS.filter((key) => config.strings(key)?.length);
    const prefix = literal(config.string("tag_prefix") ?? "");
    // Many repositories have cocogitto only check their commits.
    const makesReleases = listed.keys().length > 0 || hooks.length > 0 || prefix !== "" ||
      commandLines(tree, /\bcog +bump\b/).length > 0 ||
      stepsUsing(tree, /cocogitto-action/).some(({ inputs }) =>
        inputs.release || inputs.command === "bump"
      );
    if (!makesReleases) return undefined;

    const separator = literal(config.string("monorepo_version_separator") ?? "-");
    const components = listed.keys().map((name) => {
      const candidate = importPackage(name, listed.table(name), packages);
      candidate.settings.tag_format = `${literal(name)}${separator}${prefix}{version}`;
      return candidate;
    });
    if (config.flag("generate_mono_repository_global_tag") !== false || components.length === 0) {
      const isPrivate = (name: string) => listed.table(name).flag("public_api") === false;
      const top = topComponent(config, { name: baseName(tree.root), packages, components });
      top.exclude_paths = components.filter(({ name }) => isPrivate(name))
        .flatMap(({ paths }) => paths);
      top.settings.tag_format = `${prefix}{version}`;
      components.unshift(top);
    }
    if (config.flag("disable_changelog")) {
      for (const component of components) component.changelog = null;
    }

    const imported: Imported = {
      ...emptyImport(FILE),
      components,
      firstReleaseKeepsVersion: true,
      project: {
        release_commit_pattern: String.raw`chore\(version\)`,
        zero_major_policy: "minor",
        release_dependents: "never",
        squash_bodies: false,
        ...commitTypes(config.table("commit_types")),
      },
      notCarried: hooks.map((key) =>
        `${key}: put what wharf does not do into post_bump or publish`
      ),
    };
    config.ignore(...UNRELATED_KEYS);
    config.table("changelog").ignore(
      "template",
      "package_template",
      "remote",
      "owner",
      "repository",
    );
    imported.notCarried.push(...config.unread());
    return imported;
  },
};

function importPackage(name: string, table: ForeignTable, packages: readonly FoundIn[]): Candidate {
  const directory = joinPath(table.string("path") ?? "");
  const candidate = withManifests(candidateAt(directory, { name, manifest: FILE }), packages);
  const anchored = (key: string) => (table.strings(key) ?? []).map((glob) => `/${joinPath(glob)}`);
  table.ignore("public_api", "bump_order");
  return {
    ...candidate,
    paths: [...candidate.paths, ...anchored("include")],
    exclude_paths: anchored("ignore"),
    changelog: joinPath(table.string("changelog_path") ?? candidate.changelog!),
  };
}

/** The repository as a whole. With no packages, that is all there is to release. */
function topComponent(
  config: ForeignTable,
  { name, packages, components }: {
    name: string;
    packages: readonly FoundIn[];
    components: Candidate[];
  },
): Candidate {
  const top = candidateAt("", { name, manifest: FILE });
  top.changelog = joinPath(config.table("changelog").string("path") ?? "CHANGELOG.md");
  if (components.some(({ directory }) => directory === "")) return top;
  const topPackages = packages.filter(({ directory, bump_files }) =>
    directory === "" || components.length === 0 && bump_files[0]?.file.includes("/") === false
  );
  const isAlone = components.length === 0 && packages.length === 1;
  const own = (isAlone ? packages : topPackages).map((found) => ({ ...found, directory: "" }));
  return withManifests({ ...top, name: own[0]?.name ?? name }, own);
}

/** cocogitto leaves version files to hooks, so they are those of the manifests in the directory. */
function withManifests(candidate: Candidate, packages: readonly FoundIn[]): Candidate {
  const own = packages.filter((found) => found.directory === candidate.directory);
  const versioned = own.filter((found) => !lacksVersion(found));
  addBumpFiles(candidate, versioned.flatMap(({ bump_files }) => bump_files));
  const { manifest = FILE, packageName, ecosystem, version } = versioned[0] ?? own[0] ?? {};
  return { ...candidate, manifest, packageName, ecosystem, version };
}

function commitTypes(types: ForeignTable): Imported["project"] {
  const rules: BumpRules = {};
  const titles = new Map(DEFAULT_TITLES);
  for (const type of types.keys()) {
    const table = types.table(type);
    table.ignore("order");
    const title = table.string("changelog_title") || titles.get(type);
    // An empty table turns the type off.
    const isOmitted = table.flag("omit_from_changelog") || table.keys().length === 0;
    if (isOmitted || !title) titles.delete(type);
    else titles.set(type, title);
    if (table.flag("bump_patch")) rules[type] = "patch";
    if (table.flag("bump_minor")) rules[type] = "minor";
  }
  return {
    bump_rules: rules,
    breaking_only_types: ["perf", "revert"].filter((type) => !(type in rules)),
    changelog_sections: sectionsFrom([...titles]),
  };
}
