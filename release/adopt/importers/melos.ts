// melos, for Dart. Many use it only to run tasks, so it is read only where it makes the releases.

import type { Tree } from "../../ecosystems/common/tree.ts";
import { DART } from "../../ecosystems/dart/mod.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { type Candidate, candidateOf, leftOutAs } from "../candidate.ts";
import { excludeNested } from "../overlaps.ts";
import { ForeignTable } from "./foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "./importer.ts";
import { matchNames } from "./name_globs.ts";
import { lowestIn } from "./tool_version.ts";
import { commandLines } from "./workflows.ts";

const PUBSPEC = "pubspec.yaml";
const RUNS_VERSIONING = /\bmelos +version\b|\brun-versioning: *["']?true/;
const OWN_ENTRY = /^ ?- (?:\*\*BREAKING\*\* )?\*\*(?:FEAT|FIX)\*\*/m;
/** wharf takes these from its flags, or from the entries that a changelog has. */
const UNRELATED_KEYS = [
  "branch",
  "message",
  "fetchTags",
  "releaseUrl",
  "includeScopes",
  "includeCommitId",
  "linkToCommits",
  "workspaceChangelog",
];

export const MELOS: Importer = {
  tool: "melos",
  read(tree, packages) {
    const config = configOf(tree);
    if (!config) return undefined;
    const options = config.table("command").table("version");
    const members = membersOf(tree, config, packages.filter(({ ecosystem }) => ecosystem === DART));
    const makesReleases = commandLines(tree, RUNS_VERSIONING).length > 0 ||
      members.some(({ changelog }) => OWN_ENTRY.test(tree.text(changelog!)?.text ?? ""));
    const components = members.filter((member) => !member.private);
    if (!makesReleases || components.length === 0) return undefined;

    const melos = lowestIn(tree.manifests.get(PUBSPEC)?.string("dev_dependencies", "melos"));
    const countsDocs = melos && (melos.major < 8 || (melos.major === 8 && melos.minor < 1));
    const imported: Imported = {
      ...emptyImport(config.file),
      components,
      project: {
        bump_rules: { bug: "patch", refactor: "patch", ...countsDocs && { docs: "patch" } },
        zero_major_policy: "minor",
        zero_feature_policy: "patch",
        prerelease_policy: "keep-numbers",
        prerelease_start: 0,
        sync_dependencies: true,
        squash_bodies: false,
      },
      fixed: options.choice("mode", ["fixed", "independent"]) === "fixed" ? [[...components]] : [],
      leftOut: members.filter((member) => member.private)
        .map((member) => leftOutAs(member, "it is private, and melos versions no such package")),
    };
    excludeNested(components);
    for (const component of components) {
      component.usualTagFormat = `${component.name}-v{version}`;
      // Where no range names its version, the tags show how it numbers builds.
      if (melos) component.settings.build_number = buildPolicy(component, melos.major);
    }
    if (options.flag("workspaceChangelog") !== false && tree.files.includes("CHANGELOG.md")) {
      imported.notCarried.push("workspaceChangelog: set root_changelog for notes at the top too");
    }
    options.ignore(...UNRELATED_KEYS);
    imported.notCarried.push(...options.unread());
    return imported;
  },
};

/** Since melos 7, its settings are in the pubspec at the top. */
function configOf(tree: Tree): ForeignTable | undefined {
  const own = ForeignTable.open(tree, "melos.yaml");
  if (own || !tree.manifests.get(PUBSPEC)?.has("melos")) return own;
  return ForeignTable.open(tree, PUBSPEC)!.table("melos");
}

function membersOf(
  tree: Tree,
  config: ForeignTable,
  packages: readonly FoundIn[],
): Candidate[] {
  const listed = config.strings("packages") ?? tree.manifests.get(PUBSPEC)?.strings("workspace");
  const top = config.flag("useRootAsPackage") ? ["."] : [];
  const ignored = (config.strings("ignore") ?? []).map((glob) => `!${glob}`);
  const globs = [...listed ?? [], ...top, ...ignored]
    .map((glob) => glob.replace(/^(!?)\.\/(?=.)/, "$1").replace(/\/$/, ""));
  return packages
    .filter(({ directory, notPackage }) =>
      !notPackage && matchNames([directory || "."], globs).length > 0
    )
    .map((found) => candidateOf(found));
}

function buildPolicy(
  { version = "" }: Candidate,
  majorOfMelos: number,
): Candidate["settings"]["build_number"] {
  if (majorOfMelos >= 8) return version.includes("+") ? "every-release" : undefined;
  return version.startsWith("0.") ? "zero-fixes" : undefined;
}
