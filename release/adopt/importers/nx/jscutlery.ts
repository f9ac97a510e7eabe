// @jscutlery/semver, an Nx plugin that each released project names as the executor of a target.

import { literal } from "../../../ecosystems/common/tags.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import type { Candidate } from "../../candidate.ts";
import { excludeNested } from "../../overlaps.ts";
import { ForeignTable } from "../foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "../importer.ts";
import { componentFor, NX_FILE, type Project, projectsOf } from "./projects.ts";

const EXECUTOR = "@jscutlery/semver:version";
/** wharf takes these from its flags. */
const UNRELATED_KEYS = [
  "push",
  "remote",
  "baseBranch",
  "noVerify",
  "dryRun",
  "commitMessageFormat",
];

export const JSCUTLERY_SEMVER: Importer = {
  tool: "jscutlery-semver",
  read(tree, packages) {
    if (!tree.files.includes(NX_FILE)) return undefined;
    const projects = projectsOf(tree, packages);
    const released = projects.flatMap((project) => {
      const options = optionsOf(tree, project);
      return options ? { project, options } : [];
    });
    if (released.length === 0) return undefined;
    const imported: Imported = {
      ...emptyImport(released[0]!.options.file),
      project: {
        bump_rules: { "*": "patch" },
        unknown_commit_policy: "patch",
        zero_major_policy: "minor",
        prerelease_start: 0,
        squash_bodies: false,
      },
      mayBeUnused: true,
    };
    const synced = released.find(({ options }) => options.flag("syncVersions"));
    if (synced) {
      addInSync(synced, projects, imported);
    } else {
      imported.components = released.map(independentComponent);
      excludeNested(imported.components);
    }

    const all = released.map(({ options }) => options);
    if (!all.some((options) => options.flag("trackDeps"))) {
      imported.project.release_dependents = "never";
    }
    const skipped = all.flatMap((options) => options.strings("skipCommitTypes") ?? []);
    imported.project.breaking_only_types = [...new Set(skipped)];
    for (const options of all) options.ignore("trackDeps", "syncVersions", ...UNRELATED_KEYS);
    imported.notCarried.push(...all.flatMap((options) => options.unread()));
    return imported;
  },
};

interface Released {
  project: Project;
  options: ForeignTable;
}

/** The options of the target that runs the plugin, if the project has one. */
function optionsOf(tree: Tree, { file }: Project): ForeignTable | undefined {
  if (!file?.file.text.includes(EXECUTOR)) return undefined;
  const targets = ForeignTable.open(tree, file.file.name)!.table("targets");
  return targets.keys().map((name) => targets.table(name))
    .find((target) => target.string("executor") === EXECUTOR)?.table("options");
}

function tagFormat({ project, options }: Released, usualPrefix: string): string {
  const prefix = options.string("tagPrefix") ?? options.string("versionTagPrefix") ?? usualPrefix;
  const filled = prefix.replace(/\$?\{(?:projectName|target)\}/g, () => project.name);
  return `${literal(filled)}{version}`;
}

function independentComponent(released: Released): Candidate {
  const component = componentFor(released.project);
  component.settings.tag_format = tagFormat(released, "{projectName}-");
  return component;
}

/** One project releases the whole workspace, and gives its version to every package. */
function addInSync(released: Released, projects: Project[], imported: Imported): void {
  const { project: leader, options } = released;
  const members = [leader, ...projects.filter((other) => other !== leader && other.found)];
  imported.components = members.map((member) => {
    const component = componentFor(member);
    component.settings.tag_format = tagFormat(released, "v");
    const skipKey = member === leader ? "skipRootChangelog" : "skipProjectChangelog";
    if (options.flag(skipKey)) component.changelog = null;
    return component;
  });
  imported.fixed.push([...imported.components]);
}
