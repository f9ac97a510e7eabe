import { escapeRegExp } from "../../base/text.ts";
import { memberManifests } from "../../ecosystems/common/members.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { npmMembers } from "../../ecosystems/npm/manifest.ts";
import { NPM } from "../../ecosystems/npm/mod.ts";
import { PRERELEASE_LABEL } from "../../version/version.ts";
import { candidateOf, leftOutAs } from "../candidate.ts";
import { excludeNested } from "../overlaps.ts";
import { lacksVersion } from "../version_files.ts";
import { ForeignTable } from "./foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "./importer.ts";
import { topComponent } from "./top_component.ts";
import { commandLines, flagValue } from "./workflows.ts";

const FILE = "lerna.json";
/** They are about installing and running tasks. */
const UNRELATED_KEYS = [
  "npmClient",
  "npmClientArgs",
  "useWorkspaces",
  "useNx",
  "lerna",
  "loglevel",
  "stream",
  "concurrency",
];

/** What stands for %s and %v in a release commit. With independent versions they stay as typed. */
const VERSION = String.raw`(\S*\d+\.\d+\.\d\S*|%[sv])`;
const NO_NEW_VERSION = /canary|from-(?:git|package)/;
const PRERELEASE = /--preid|pre(?:release|major|minor|patch)/;
const NAMED_BUMP = /\blerna +\w+ +(?:major|minor|patch)\b/;

export const LERNA: Importer = {
  tool: "lerna",
  read(tree) {
    const config = ForeignTable.open(tree, FILE);
    const version = config?.string("version");
    // Where lerna only runs tasks, its version stays at 0.0.0.
    if (!config || lacksVersion({ version })) return undefined;
    const options = new VersionOptions(tree, config);
    const imported: Imported = {
      ...emptyImport(FILE),
      goesOnFromFiles: true,
      project: {
        bump_rules: { "*": "patch" },
        unknown_commit_policy: "patch",
        zero_major_policy: "minor",
        prerelease_policy: "continue",
        prerelease_start: 0,
        sync_dependencies: true,
        release_dev_dependents: true,
        squash_bodies: false,
      },
    };
    addPackages(tree, options, imported);
    if (imported.components.length === 0) return undefined;
    readRules(options, imported);
    if (version === "independent") tagEach(options, imported);
    else shareVersion(tree, options, imported);
    if (options.flag("changelog") === false) {
      for (const component of imported.components) component.changelog = null;
    }
    config.ignore(...UNRELATED_KEYS);
    config.table("command").ignore(...config.table("command").keys());
    imported.notCarried.push(...config.unread());
    return imported;
  },
};

/** The options of `lerna version`: from the scripts that run it, and from three places in the file. */
class VersionOptions {
  readonly config: ForeignTable;
  readonly #tables: ForeignTable[];
  readonly #lines: string[];

  constructor(tree: Tree, config: ForeignTable) {
    this.config = config;
    const commands = config.table("command");
    this.#tables = [commands.table("version"), commands.table("publish"), config];
    const all = commandLines(tree, /\blerna +(?:version|publish)\b/).map(({ line }) => line)
      .filter((line) => !NO_NEW_VERSION.test(line));
    const stable = all.filter((line) => !PRERELEASE.test(line));
    // Where each stable version graduates from a pre-release, that is the usual release.
    const onlyGraduates = stable.length > 0 &&
      stable.every((line) => line.includes("--conventional-graduate"));
    const leading = all.filter((line) => line.includes("--conventional-prerelease"));
    const lines = onlyGraduates && leading.length > 0 ? leading : stable;
    // Scripts that name their bump are for the exceptions, where there is one that does not.
    const usual = lines.filter((line) => !NAMED_BUMP.test(line));
    this.#lines = usual.length > 0 ? usual : lines;
  }

  flag(key: string): boolean | undefined {
    const inFile = this.#tableWith(key).peek(key);
    const isOnEveryLine = (flag: string) =>
      this.#lines.length > 0 && this.#lines.every((line) => line.includes(flag));
    if (isOnEveryLine(`--no-${flagName(key)}`)) return false;
    if (isOnEveryLine(`--${flagName(key)}`)) return true;
    return inFile === undefined ? undefined : inFile !== false;
  }

  string(key: string): string | undefined {
    const inFile = this.#tableWith(key).string(key);
    return this.#lines.map((line) => flagValue(line, flagName(key))).find(Boolean) ?? inFile;
  }

  strings(key: string): string[] {
    return this.#tableWith(key).strings(key) ?? [];
  }

  /** The names that `forcePublish` lists. None stands for every package. */
  forced(): string[] {
    const inFile = this.#tableWith("forcePublish").peek("forcePublish");
    const given = this.#lines.map((line) => flagValue(line, "force-publish")).find(Boolean);
    return [given ?? inFile].flat().filter((names) => typeof names === "string")
      .flatMap((names) => names.split(",")).filter((name) => name !== "*");
  }

  #tableWith(key: string): ForeignTable {
    for (const table of this.#tables) table.ignore(key);
    return this.#tables.find((table) => table.peek(key) !== undefined) ?? this.config;
  }
}

function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function addPackages(tree: Tree, options: VersionOptions, imported: Imported): void {
  const { config } = options;
  const matching = (globs: string[]) =>
    memberManifests(tree.manifests, { workspace: tree.manifests.get(FILE)!, globs }, [
      "package.json",
    ]);
  const globs = config.peek("useWorkspaces") === true ? undefined : config.strings("packages");
  config.ignore("packages");
  const manifests = globs
    ? matching(globs)
    : npmMembers(tree.manifests, "") ?? matching(["packages/*"]);
  const publishes = commandLines(tree, /\blerna +publish\b/).length > 0;
  const ignored = options.strings("ignoreChanges").map(ignorePattern);
  for (const found of manifests.flatMap(({ directory }) => NPM.packageAt(tree, directory) ?? [])) {
    if (found.notPackage) {
      imported.leftOut.push(leftOutAs(found, found.notPackage));
    } else if (found.private && options.flag("private") === false) {
      imported.leftOut.push(leftOutAs(found, "it is private, and lerna runs with --no-private"));
    } else {
      const publish = publishes && !found.private ? "npm" : undefined;
      imported.components.push(
        candidateOf({ ...found, exclude_paths: ignored, ecosystem: NPM }, { publish }),
      );
    }
  }
  excludeNested(imported.components);
}

/** lerna matches a glob with no slash against the file's name alone, as git does. */
function ignorePattern(glob: string): string {
  return glob.replace(/^\.\//, "/");
}

function readRules(options: VersionOptions, imported: Imported): void {
  const { project, notCarried } = imported;
  if (options.flag("conventionalPrerelease")) {
    const label = options.string("preid") ?? "alpha";
    if (PRERELEASE_LABEL.test(label)) project.prerelease_label = label;
    notCarried.push("conventionalGraduate: add --finalize for a stable release");
  } else if (!options.flag("conventionalCommits")) {
    imported.sizesAreChosen = true;
    notCarried.push("lerna asks a person for each version: wharf takes it from the commits");
  }
  if (options.string("premajorVersionBump") === "force-patch") {
    project.zero_feature_policy = "patch";
  }
  if (options.flag("excludeDependents")) project.release_dependents = "never";
  // `wharf publish` creates a release on the forge unless it is told not to.
  if (!options.flag("createRelease")) project.forge_release = false;
  if (options.flag("signGitTag")) project.sign_tags = true;
  if (options.flag("signGitCommit")) project.sign_commits = true;
  const [subject] = options.strings("message").map((message) => message.split("\n")[0]!.trim());
  if (subject) {
    project.release_commit_pattern = subject.split(/%[sv]/).map(escapeRegExp).join(VERSION);
  }
}

function tagEach(options: VersionOptions, imported: Imported): void {
  const { components, notCarried } = imported;
  // Such a config holds no version, so only the tags show whether lerna does more than run tasks.
  imported.mayBeUnused = true;
  const separator = options.string("tagVersionSeparator") ?? "@";
  for (const { packageName, settings } of components) {
    settings.tag_format = `${literal(packageName + separator)}{version}`;
  }
  if (options.flag("forcePublish")) {
    notCarried.push(
      "forcePublish: only the packages that changed, and their dependents, are released",
    );
  }
}

/** lerna.json's version, the tag and the top changelog belong to a component of their own. */
function shareVersion(tree: Tree, options: VersionOptions, imported: Imported): void {
  const { components, project } = imported;
  const top = topComponent(tree, components, FILE);
  if (!components.includes(top)) {
    top.exclude_paths = options.strings("ignoreChanges").map(ignorePattern);
    components.unshift(top);
  }
  top.bump_files.unshift({ file: FILE, key: "version" });
  top.version = options.config.string("version");
  const prefix = options.string("tagVersionPrefix") ?? "v";
  for (const { settings } of components) settings.tag_format = `${literal(prefix)}{version}`;
  if (components.length === 1) return;

  const isForced = options.flag("forcePublish") === true;
  if (isForced && options.forced().length === 0) {
    imported.fixed.push([...components]);
    return;
  }
  if (isForced) {
    imported.notCarried.push("forcePublish: a package that it names waits for a change");
  }
  imported.linked.push([...components]);
  project.linked_major = "all";
}
