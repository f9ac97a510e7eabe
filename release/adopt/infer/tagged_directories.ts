// Components for the tags that name a directory with no manifest that wharf knows, such as a gem's.

import { baseName, dirName } from "../../base/paths.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { type Candidate, candidateAt } from "../candidate.ts";
import { isAside } from "./aside.ts";
import type { Past } from "./past.ts";
import { isDated, isNameless, plainName, tagsOnBranch } from "./series.ts";
import type { TagMatch } from "./tags.ts";

/** Adds each one's series to the match. `packages` are those that the ecosystems found. */
export function taggedDirectories(
  { unclaimed, seriesByCandidate }: TagMatch,
  { tree, past, packages }: { tree: Tree; past: Past; packages: readonly Candidate[] },
): Candidate[] {
  const open = unclaimed.filter((series) => !isNameless(series) && !isDated(series));
  if (open.length === 0) return [];
  const directories = directoriesByName(tree);
  const recent = new Set(past.commits.map(({ sha }) => sha));
  const taken = new Set(["", ...packages.map(({ directory }) => directory)]);
  return open.flatMap((series) => {
    const [directory, ...others] = directories.get(series.stem) ??
      endingIn(series.stem, directories);
    if (directory === undefined || others.length > 0 || taken.has(directory)) return [];
    const isCurrent = recent.has(tagsOnBranch(series, past)[0]!.sha);
    const name = series.format.replace(/[^a-z\d]+v?\{version\}$/i, "");
    const candidate = candidateAt(directory, { name, manifest: directory });
    const isPartOfPackage = packages.some((other) =>
      other.directory !== "" && directory.startsWith(`${other.directory}/`)
    );
    if (!isCurrent || isPartOfPackage || isAside(candidate)) return [];
    taken.add(directory);
    seriesByCandidate.set(candidate, series);
    return candidate;
  });
}

/** A tag may leave out the words that all names begin with, as Host-1.0.0 does for Acme.Host. */
function endingIn(stem: string, byName: Map<string, string[]>): string[] {
  const matching = [...byName].filter(([name]) => name.endsWith(`-${stem}`))
    .flatMap(([, directories]) => directories);
  const endsItself = (directory: string) =>
    plainName(baseName(directory)).endsWith(`-${stem}`) &&
    !isAside(candidateAt(directory, { name: stem, manifest: directory }));
  return [...new Set(matching)].filter(endsItself);
}

/** The directories that a name may stand for: by their path, else a file in them, else their own. */
function directoriesByName({ files }: Tree): Map<string, string[]> {
  const directories = new Set<string>();
  for (const file of files) {
    for (let at = dirName(file); at !== "" && !directories.has(at); at = dirName(at)) {
      directories.add(at);
    }
  }
  const byName = (name: (directory: string) => string) =>
    Map.groupBy(directories, (directory) => plainName(name(directory)));
  const specs = files.filter((file) => /\.(?:gem|pod|rock)spec$/.test(file));
  return new Map([
    ...byName(baseName),
    ...specs.map((file): [string, string[]] => [
      plainName(baseName(file).replace(/\.\w+$/, "")),
      [dirName(file)],
    ]),
    ...byName((directory) => directory),
  ]);
}
