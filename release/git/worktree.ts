// Paths are relative to the directory given, which is the top of the repository unless said.

import { git, joinNul, splitNul } from "./run.ts";

/** The files that differ from HEAD, staged or not, and the untracked ones that are not ignored. */
export async function readDirtyFiles(top: string): Promise<Set<string>> {
  const output = await git(top, [
    "--no-optional-locks",
    "status",
    "--porcelain=v1",
    "-z",
    "--untracked-files=all",
    "--no-renames",
    "--no-branch",
    "--ignore-submodules=all",
  ]);
  const paths = splitNul(output).map((entry) => entry.slice("XY ".length));
  // A repository inside this one is listed as a directory.
  return new Set(paths.filter((path) => !path.endsWith("/")));
}

/** The tracked files below any directory, and on request the untracked ones that are not ignored. */
export async function listFiles(directory: string, { untracked = false } = {}): Promise<string[]> {
  const others = untracked ? ["--others", "--exclude-standard"] : [];
  return [...new Set(splitNul(await git(directory, ["ls-files", "-z", "--cached", ...others])))];
}

/** Those of the paths that are ignored and untracked. */
export async function ignoredAmong(top: string, paths: string[]): Promise<Set<string>> {
  const ask = async (names: string[], ...flags: string[]) => {
    if (names.length === 0) return [];
    const options = { input: joinNul(names), accept: [1] };
    return splitNul(await git(top, ["check-ignore", "-z", "--stdin", ...flags], options));
  };
  // The "./" keeps a leading ":" from being read as pathspec magic. Git scans the whole index for
  // each path, so that is left for the few that a pattern matches.
  const matched = await ask(paths.map((path) => `./${path}`), "--no-index");
  return new Set((await ask(matched)).map((path) => path.slice("./".length)));
}

/** The files with conflicts, and those whose changes git is told to overlook. */
export async function readIndexFlags(
  top: string,
): Promise<{ unmerged: string[]; overlooked: Set<string> }> {
  const entries = splitNul(await git(top, ["ls-files", "-z", "-v"]));
  const flagged = (tag: RegExp) =>
    entries.filter((entry) => tag.test(entry)).map((entry) => entry.slice("H ".length));
  // "M" is unmerged and "S" is skip-worktree; a small letter is assume-unchanged.
  return { unmerged: flagged(/^[Mm]/), overlooked: new Set(flagged(/^[a-zS]/)) };
}

/** Stages the files as they are on disk, deletions included. */
export async function stageFiles(top: string, paths: string[], indexFile?: string): Promise<void> {
  // A release keeps each file's line endings, and must not fail because a checkout would not.
  const lenient = ["-c", "core.safecrlf=false"];
  await git(top, [...lenient, "update-index", "--add", "--remove", "--replace", "-z", "--stdin"], {
    input: joinNul(paths),
    env: indexFile ? { GIT_INDEX_FILE: indexFile } : {},
  });
}

/** Gives the paths the entries that they have in another index file, or none. */
export async function copyIndexEntries(top: string, paths: string[], from: string): Promise<void> {
  if (paths.length === 0) return;
  const wanted = new Set(paths);
  const listing = await git(top, ["ls-files", "-z", "--stage"], { env: { GIT_INDEX_FILE: from } });
  const entries = splitNul(listing)
    .filter((entry) => wanted.has(entry.slice(entry.indexOf("\t") + 1)));
  await git(top, ["update-index", "--force-remove", "-z", "--stdin"], { input: joinNul(paths) });
  await git(top, ["update-index", "-z", "--index-info"], { input: joinNul(entries) });
  await refreshIndex(top);
}

/** Brings the index's file times up to date, so that plumbing sees unchanged files as clean. */
export async function refreshIndex(top: string): Promise<void> {
  await git(top, ["update-index", "-q", "--unmerged", "--refresh"], { accept: [1] });
}

/** Writes those of the paths that an index file has, as it has them. Returns the others. */
export async function checkOutFiles(top: string, paths: string[], from: string): Promise<string[]> {
  if (paths.length === 0) return [];
  const env = { GIT_INDEX_FILE: from };
  const tracked = new Set(splitNul(await git(top, ["ls-files", "-z"], { env })));
  const input = joinNul(paths.filter((path) => tracked.has(path)));
  await git(top, ["checkout-index", "--force", "-z", "--stdin"], { input, env });
  return paths.filter((path) => !tracked.has(path));
}
