// The projects of an Nx workspace, and the patterns that select them.

import { baseName, dirName } from "../../../base/paths.ts";
import type { Manifest } from "../../../ecosystems/common/manifest.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../../ecosystems/ecosystem.ts";
import { NPM } from "../../../ecosystems/npm/mod.ts";
import { type Candidate, candidateAt, candidateOf } from "../../candidate.ts";
import { matchNames } from "../name_globs.ts";

export const NX_FILE = "nx.json";
const PROJECT_FILE = "project.json";

export interface Project {
  name: string;
  directory: string;
  tags: string[];
  /** Its project.json, if it has one. */
  file: Manifest | undefined;
  /** Undefined where its directory holds no package with a version. */
  found: FoundIn | undefined;
}

/** Each directory with a project.json, and each npm package of the workspace. */
export function projectsOf(tree: Tree, packages: readonly FoundIn[]): Project[] {
  const directories = new Set([
    ...packages.filter(({ ecosystem }) => ecosystem === NPM).map(({ directory }) => directory),
    ...tree.filesNamed([PROJECT_FILE]).map(dirName),
  ]);
  return [...directories].flatMap((directory) => {
    const [file] = tree.manifests.within(directory, [PROJECT_FILE]);
    const [npm] = tree.manifests.within(directory, ["package.json"]);
    const inNpm = NPM.packageAt(tree, directory);
    const found = inNpm
      ? { ...inNpm, ecosystem: NPM }
      : packages.find((other) => other.directory === directory);
    if (found?.notPackage) return [];
    const name = file?.string("name") ?? npm?.string("nx", "name") ?? npm?.string("name") ??
      baseName(directory);
    const tags = [...file?.strings("tags") ?? [], ...npm?.strings("nx", "tags") ?? []];
    return { name, directory, tags, file, found };
  });
}

/** A pattern is for names or directories, or starts with `tag:`. A later `!` takes projects away. */
export function selectProjects(projects: Project[], patterns: string[]): Project[] {
  const startsWithAll = patterns[0]?.startsWith("!") ?? false;
  return projects.filter((project) => {
    const last = patterns.findLast((pattern) => selects(pattern.replace(/^!/, ""), project));
    // What no pattern names is released only if it has a version to raise.
    return last === undefined
      ? startsWithAll && project.found !== undefined
      : !last.startsWith("!");
  });
}

function selects(pattern: string, { name, directory, tags }: Project): boolean {
  if (pattern === "*") return true;
  const [, kind, glob] = /^(?:(tag|directory|name):)?(.*)$/s.exec(pattern)!;
  const texts = { tag: tags, directory: [directory], name: [name] }[kind ?? ""];
  return matchNames(texts ?? [name, directory], [glob!]).length > 0;
}

/** It has the project's name, which is what the scopes of its commits say. */
export function componentFor({ name, directory, found, file }: Project): Candidate {
  const shortName = name.replace(/^@[^/]*\//, "");
  if (!found) return candidateAt(directory, { name: shortName, manifest: file!.file.name });
  return candidateOf({ ...found, name: shortName, paths: directory === "" ? ["**"] : found.paths });
}
