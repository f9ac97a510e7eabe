import { CHANGE_DIRECTORY, PRE_MODE_FILE } from "../../../changes/files/paths.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { PRERELEASE_LABEL } from "../../../version/version.ts";
import { ForeignTable } from "../foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "../importer.ts";
import { addPackages, groupsIn, majorVersionOfCli } from "./packages.ts";

const FILE = `${CHANGE_DIRECTORY}/config.json`;
const EXPERIMENTS = "___experimentalUnsafeOptions_WILL_CHANGE_IN_PATCH";
/** wharf takes these from its flags and from the branch that it runs on, and formats nothing. */
const UNRELATED_KEYS = ["baseBranch", "commit", "prettier", "format"];
const PLAIN_GENERATORS = ["@changesets/cli/changelog", "@changesets/changelog-git"];
const GITHUB_GENERATOR = "@changesets/changelog-github";

export const CHANGESETS: Importer = {
  tool: "changesets",
  read(tree) {
    const config = ForeignTable.open(tree, FILE);
    if (!config) return undefined;
    const imported: Imported = {
      ...emptyImport(FILE),
      project: {
        change_sources: ["files"],
        version_source: "file",
        release_commit_pattern: "Version Packages|RELEASING: ",
        sync_dependencies: true,
        prerelease_start: 0,
        // They say how commits are read.
        squash_bodies: undefined,
        merge_titles: undefined,
      },
      tagsMayDiffer: true,
    };
    addPackages(tree, config, imported);
    imported.fixed = groupsIn(config, "fixed", imported.components);
    imported.linked = groupsIn(config, "linked", imported.components);
    readDependents(tree, config, imported);
    readChangelog(config, imported);
    readPreMode(tree, imported);
    readAccess(tree, config, imported);
    if (config.peek("snapshot")) {
      imported.notCarried.push("snapshot: `wharf bump --snapshot` has one form of version");
    }
    config.ignore("snapshot", ...UNRELATED_KEYS);
    imported.notCarried.push(...config.unread());
    return imported;
  },
};

function readDependents(tree: Tree, config: ForeignTable, imported: Imported): void {
  const { project, components, notCarried } = imported;
  const experiments = config.table(EXPERIMENTS);
  project.release_dependents =
    experiments.choice("updateInternalDependents", ["always", "out-of-range"]) ?? "out-of-range";
  project.move_ranges_from = config.choice("updateInternalDependencies", ["patch", "minor"]) ??
    "patch";
  experiments.ignore("onlyUpdatePeerDependentsWhenOutOfRange");

  const hasPeerSibling = components.some(({ manifest }) =>
    components.some(({ packageName }) =>
      tree.manifests.get(manifest)?.string("peerDependencies", packageName!) !== undefined
    )
  );
  if (hasPeerSibling && majorVersionOfCli(tree, config) < 3) {
    notCarried.push(
      "peerDependencies: changesets 2 gives a package a major for its peer's release; wharf gives " +
        "a patch, as changesets 3 does, so ask for the major in a change file",
    );
  }
  if (config.flag("bumpVersionsWithWorkspaceProtocolOnly")) {
    notCarried.push("bumpVersionsWithWorkspaceProtocolOnly: ranges without workspace: count too");
  }
}

/** `changelog` is false, the name of a generator, or that name and its options. */
function readChangelog(config: ForeignTable, { project, components, notCarried }: Imported): void {
  config.ignore("changelog");
  const [generator = PLAIN_GENERATORS[0], options] = [config.peek("changelog")].flat();
  if (generator === false) {
    for (const component of components) component.changelog = null;
    return;
  }
  if (typeof generator !== "string") throw config.invalid("changelog", "false or a module's name");
  if (generator === GITHUB_GENERATOR) {
    const { repo, template, disableThanks } = (options ?? {}) as Record<string, unknown>;
    const hasTemplate = typeof template === "string" && template !== "";
    const namesAuthors = !disableThanks && (!hasTemplate || template.includes("{authors}"));
    project.changelog_credits = namesAuthors || "pull_requests";
    project.changelog_links = true;
    if (hasTemplate) notCarried.push("changelog: entries follow each changelog, not the template");
    if (typeof repo === "string" && /^[\w.-]+\/[\w.-]+$/.test(repo)) {
      project.repository_url = `https://github.com/${repo}`;
    }
  } else if (!PLAIN_GENERATORS.includes(generator)) {
    notCarried.push(`changelog: ${generator} is not run; entries follow those in each changelog`);
  }
}

function readPreMode(tree: Tree, { project }: Imported): void {
  const state = ForeignTable.open(tree, PRE_MODE_FILE);
  if (!state) return;
  // The next plan sees for itself that pre mode was exited.
  if (state.choice("mode", ["pre", "exit"]) === "exit") return;
  const label = state.string("tag") ?? "";
  if (!PRERELEASE_LABEL.test(label)) {
    throw state.invalid("tag", 'letters, digits and "-", starting with a letter');
  }
  project.prerelease_label = label;
}

/** npm keeps a scoped package restricted, unless its manifest says otherwise. */
function readAccess(tree: Tree, config: ForeignTable, { components, notCarried }: Imported): void {
  if (config.string("access") !== "public") return;
  const needsIt = components.some((component) =>
    !component.private && component.packageName!.startsWith("@") &&
    tree.manifests.get(component.manifest)?.string("publishConfig", "access") === undefined
  );
  if (needsIt) {
    notCarried.push('access: give a new scoped package "publishConfig": { "access": "public" }');
  }
}
