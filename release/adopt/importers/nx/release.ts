// `nx release`, whose settings are under `release` in nx.json.

import { baseName } from "../../../base/paths.ts";
import { isLockFile } from "../../../ecosystems/all.ts";
import { onlyFile } from "../../../ecosystems/common/groups.ts";
import { literal } from "../../../ecosystems/common/tags.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { excludeNested } from "../../overlaps.ts";
import { lacksVersion } from "../../version_files.ts";
import { ForeignTable } from "../foreign_table.ts";
import { emptyImport, type Imported, type Importer } from "../importer.ts";
import { topComponent } from "../top_component.ts";
import { componentFor, NX_FILE, type Project, projectsOf, selectProjects } from "./projects.ts";
import { readRules } from "./rules.ts";

/** Projects that are released by the same settings. */
interface Group {
  /** Undefined where nx.json lists no groups. */
  name: string | undefined;
  /** Its own table, and then the one at the top. */
  tables: ForeignTable[];
  members: Project[];
}

export const NX_RELEASE: Importer = {
  tool: "nx",
  read(tree, packages) {
    // Most use Nx only to run tasks, and their file need not be one that wharf can read.
    if (!tree.text(NX_FILE)?.text.includes('"release"')) return undefined;
    const file = ForeignTable.open(tree, NX_FILE);
    if (file?.peek("release") === undefined) return undefined;
    const release = file.table("release");
    const imported: Imported = {
      ...emptyImport(NX_FILE),
      project: { sync_dependencies: true, prerelease_start: 0, squash_bodies: false },
    };
    const groups = groupsOf(release, projectsOf(tree, packages));
    for (const group of groups) addGroup(tree, group, imported);
    if (imported.components.length === 0) return undefined;
    excludeNested(imported.components);
    readRules(tree, release, imported);
    if (groups.length === 1) addWorkspaceChangelog(tree, release, imported);
    release.ignore("git");
    imported.notCarried.push(...release.unread());
    return imported;
  },
};

function groupsOf(release: ForeignTable, projects: Project[]): Group[] {
  const listed = release.table("groups");
  const groups = listed.keys().map((name) => {
    const table = listed.table(name);
    const members = selectProjects(projects, table.strings("projects") ?? []);
    return { name, tables: [table, release], members };
  });
  if (groups.length > 0) return groups;
  const patterns = release.strings("projects");
  const members = patterns
    ? selectProjects(projects, patterns)
    : projects.filter(({ found }) => found && !found.private);
  return [{ name: undefined, tables: [release], members }];
}

function addGroup(tree: Tree, group: Group, imported: Imported): void {
  const first = <T>(read: (table: ForeignTable) => T | undefined) =>
    group.tables.map(read).find((value) => value !== undefined);
  const relation = first((table) => table.choice("projectsRelationship", ["fixed", "independent"]));
  const isIndependent = relation === "independent";
  const pattern = first((table) =>
    table.table("releaseTag").string("pattern") ?? table.string("releaseTagPattern")
  );
  const components = group.members.map((project) => {
    const component = componentFor(project);
    component.paths = [...component.paths, ...filesThatAffectAll(tree)];
    const names = { projectName: project.name, releaseGroupName: group.name ?? "" };
    if (pattern === undefined) component.usualTagFormat = usualFormat(names, isIndependent);
    else component.settings.tag_format = formatFrom(pattern, names);
    if (!hasProjectChangelogs(group)) component.changelog = null;
    if (writesOnlyToBuild(group) || lacksVersion(component)) component.bump_files = [];
    return component;
  });
  imported.components.push(...components);
  if (!isIndependent) imported.fixed.push(components);
}

function filesThatAffectAll({ files }: Tree): string[] {
  const lockFiles = files.filter((file) => file === baseName(file) && isLockFile(file));
  return [NX_FILE, ...lockFiles].map(onlyFile);
}

type TagNames = Record<"projectName" | "releaseGroupName", string>;

function usualFormat(names: TagNames, isIndependent: boolean): string {
  if (isIndependent) return formatFrom("{projectName}@{version}", names);
  return formatFrom(names.releaseGroupName ? "{releaseGroupName}-v{version}" : "v{version}", names);
}

function formatFrom(pattern: string, names: TagNames): string {
  return pattern.replace(
    /\{(projectName|releaseGroupName)\}/g,
    (_, name: keyof TagNames) => literal(names[name]),
  );
}

function hasProjectChangelogs({ name, tables }: Group): boolean {
  const forAll = changelogOption(tables.at(-1)!, "projectChangelogs");
  if (name === undefined) return Boolean(forAll);
  tables[0]!.ignore("changelog");
  return Boolean(tables[0]!.peek("changelog") ?? forAll);
}

/** `changelog` is a table of options, or true for the defaults. */
function changelogOption(release: ForeignTable, key: string): unknown {
  release.ignore("changelog");
  return (release.peek("changelog") as Record<string, unknown> | undefined)?.[key];
}

/** The version may go only into the manifest that the build makes, which git does not hold. */
function writesOnlyToBuild({ tables }: Group): boolean {
  const roots = tables.map((table) => {
    const version = table.table("version");
    const listed = version.list("manifestRootsToUpdate")
      ?.map((root) => typeof root === "string" ? root : root.string("path") ?? "");
    return listed ?? version.table("generatorOptions").strings("packageRoot");
  }).find(Boolean);
  return roots !== undefined && !roots.includes("{projectRoot}");
}

function addWorkspaceChangelog(tree: Tree, release: ForeignTable, imported: Imported): void {
  const { components, fixed: [members] } = imported;
  if (!members || changelogOption(release, "workspaceChangelog") === false) return;
  const top = topComponent(tree, members, NX_FILE);
  top.changelog = "CHANGELOG.md";
  if (members.includes(top)) return;
  top.usualTagFormat = members[0]!.usualTagFormat;
  // It is there for the notes. The scopes of the commits size the release through the packages.
  top.settings = { tag_format: members[0]!.settings.tag_format, max_bump: "patch" };
  components.unshift(top);
  members.unshift(top);
}
