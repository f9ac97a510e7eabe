import { baseName, dirName, joinPath } from "../../base/paths.ts";
import type { VersionFile } from "../../config/types.ts";
import { versionParts } from "../../files/spelling.ts";
import { directoryName, factsOf, type Found, foundAt, withVersion } from "../common/found.ts";
import {
  commonDirectory,
  groupByPlace,
  groupLayout,
  onlyFile,
  withCopies,
} from "../common/groups.ts";
import type { Manifest } from "../common/manifest.ts";
import { namedTags } from "../common/tags.ts";
import type { Tree } from "../common/tree.ts";
import type { Ecosystem } from "../ecosystem.ts";
import { DOTNET_MANIFESTS, packageOfProject } from "./manifest.ts";
import { type Definition, Project, PROJECT_FILES } from "./project.ts";

/** Properties that may repeat the version in full. */
const FULL_COPIES = ["PackageVersion", "Version", "VersionPrefix", "InformationalVersion"];
/** Properties that take numbers alone, three or four of them. */
const NUMERIC_COPIES = ["AssemblyVersion", "FileVersion"];
const SOURCE_DIRECTORY = /^(src|sources?)$/i;

interface Module {
  project: Project;
  place: Definition;
}

export const DOTNET: Ecosystem = {
  name: "dotnet",
  nameSuffix: "-net",
  manifests: DOTNET_MANIFESTS,
  lockFileNames: ["packages.lock.json"],
  lockFormats: async () => [(await import("./lock.ts")).NUGET_LOCK],
  tagFormat: namedTags("-v"),
  find: (tree) => foundIn(tree.manifestsNamed(PROJECT_FILES), tree),
  packageAt(tree, directory) {
    const [own] = foundIn(tree.manifests.within(directory, PROJECT_FILES), tree);
    return own ?? this.find(tree, []).find((found) => found.directory === directory);
  },
};

function foundIn(manifests: Manifest[], tree: Tree): Found[] {
  const modules = manifests.flatMap((manifest): Module[] => {
    const project = new Project(manifest, tree.manifests);
    const place = project.versionPlace();
    return place ? [{ project, place }] : [];
  });
  return groupByPlace(modules).flatMap((group) => foundGroup(group, tree));
}

function foundGroup(group: Module[], tree: Tree): Found[] {
  const released = group.filter(({ project }) => !project.isTest);
  const packed = released.filter(({ project }) => !packageOfProject(project).private);
  const { project, place } = packed[0] ?? released[0] ?? group[0]!;
  const found: Found = {
    ...foundAt(project.manifest.file.name, { name: project.packageId, rootPaths: ["**"] }),
    ...factsOf(packageOfProject(project)),
  };
  if (released.length === 0) return [{ ...found, notPackage: "it is a test project" }];
  if (place.manifest !== project.manifest) {
    Object.assign(found, sharedLayout(released, tree));
  }
  if (released.length > 1 && packed.length !== 1) {
    found.name = solutionName(found.directory, tree);
    found.packageName = undefined;
  }
  const copies = released.flatMap(copiesIn);
  return withVersion(tree, found, place).map((one) => withCopies(one, copies));
}

/** For projects whose version is in a file that they import. */
function sharedLayout(modules: Module[], tree: Tree): Partial<Found> {
  const { place } = modules[0]!;
  const directories = modules.map(({ project }) => project.manifest.directory);
  const common = commonDirectory([place.manifest.directory, ...directories]);
  // The changelog and the tags of what is in src/ belong to the directory around it.
  const directory = SOURCE_DIRECTORY.test(baseName(common)) ? dirName(common) : common;
  const imported = modules.flatMap(({ project }) =>
    project.files.filter((file) => file !== project.manifest).map(({ file }) => onlyFile(file.name))
  );
  const topPaths = directories.includes("") ? ["**"] : [...imported, ...tree.present("Dockerfile")];
  return groupLayout(directory, { modules: directories, topPaths });
}

function solutionName(directory: string, tree: Tree): string {
  const solution = tree.filesNamed(["*.sln", "*.slnx"]).find((file) => dirName(file) === directory);
  if (solution) return baseName(solution).replace(/\.\w+$/, "");
  return directoryName(tree, joinPath(directory, "file"));
}

function copiesIn({ project, place }: Module): VersionFile[] {
  const definitions = (names: string[]) => names.flatMap((name) => project.definition(name) ?? []);
  const full = definitions(FULL_COPIES).filter(({ version }) => version === place.version)
    .map(({ file, key }) => ({ file, key }));
  const { major, minor, patch } = versionParts(place.version);
  const numbers = `${major}.${minor}.${patch}`;
  // An assembly version of 2.0.0.0 is often meant to stay through all of 2.x.
  const mayBePinned = minor === "0" && patch === "0";
  const numeric = definitions(mayBePinned ? ["FileVersion"] : NUMERIC_COPIES)
    .filter(({ version }) => version === numbers || version === `${numbers}.0`)
    .map(({ file, key, version }) => ({
      file,
      key,
      template: `{major}.{minor}.{patch}${version.slice(numbers.length)}`,
    }));
  return [...full, ...numeric];
}
