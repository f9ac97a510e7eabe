// What git's index says of the files that a checkout may leave out, or keep in another form.

import { workTreeFromEnvironment } from "../base/git_variables.ts";
import { dirName, joinPath, relativeWithin } from "../base/paths.ts";
import { enclosingWorkTree, mayRead } from "../base/work_tree.ts";
import { askGitSync } from "./run.ts";

/** All paths are absolute. */
export interface Checkout {
  top: string;
  /** The files that git does not look for on disk, and the directories above them. */
  unwatched: Map<string, "file" | "directory">;
  /** The same paths, by their directory. */
  unwatchedIn: Map<string, string[]>;
  /** The links that are checked out as text files. */
  textLinks: Set<string>;
  submodules: Set<string>;
}

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
/** The entries of `ls-files -v --stage` that are not plain, watched files. */
const UNUSUAL_ENTRY = /(?<=^|\0)(?!H 100)(.) (\d+) \w+ \d\t([^\0]+)/g;
/** "S" is skip-worktree, and a small letter is assume-unchanged. */
const UNWATCHED_FLAG = /[a-zS]/;

const tops = new Map<string, string>();
const cache = new Map<string, { indexFile: string; stamp: string; checkout: Checkout }>();

/** Git is asked again only when it has written its index since the last time. */
export function checkoutHolding(directory: string): Checkout | undefined {
  const top = topOf(directory);
  if (top === undefined) return undefined;
  const known = cache.get(top);
  if (known && known.stamp === stampOf(known.indexFile)) return known.checkout;
  const indexFile = indexFileOf(top);
  const fresh = { indexFile, stamp: stampOf(indexFile), checkout: readCheckout(top) };
  cache.set(top, fresh);
  return fresh.checkout;
}

function stampOf(indexFile: string): string {
  const info = mayRead(indexFile) ? lstatOf(indexFile) : undefined;
  return `${info?.ino} ${info?.size} ${info?.mtime?.getTime()}`;
}

function topOf(directory: string): string | undefined {
  const top = enclosingWorkTree(directory, tops);
  if (top === undefined) return workTreeFromEnvironment();
  const isInGitDirectory = relativeWithin(joinPath(top, ".git"), directory) !== undefined;
  if (isInGitDirectory) return undefined;
  // Its siblings are likely to be asked about too.
  for (let below = directory; below !== top && !tops.has(below); below = dirName(below)) {
    tops.set(below, top);
  }
  tops.set(top, top);
  return top;
}

function indexFileOf(top: string): string {
  if (mayRead(top) && lstatOf(`${top}/.git`)?.isDirectory) return `${top}/.git/index`;
  return joinPath(top, askGitSync(top, ["rev-parse", "--git-path", "index"])?.trim() ?? "");
}

function readCheckout(top: string): Checkout {
  const unwatched: Checkout["unwatched"] = new Map();
  const links = new Set<string>();
  const submodules = new Set<string>();
  const listing = askGitSync(top, ["ls-files", "-z", "-v", "--stage"]) ?? "";
  for (const [, flag, mode, name] of listing.matchAll(UNUSUAL_ENTRY)) {
    const path = joinPath(top, name!);
    if (mode === LINK_MODE) links.add(path);
    if (mode === SUBMODULE_MODE) submodules.add(path);
    if (!UNWATCHED_FLAG.test(flag!)) continue;
    unwatched.set(path, mode === SUBMODULE_MODE ? "directory" : "file");
    let above = dirName(path);
    while (above !== top && !unwatched.has(above)) {
      unwatched.set(above, "directory");
      above = dirName(above);
    }
  }
  const mayBeText = [...links].some((link) => !mayRead(link) || !lstatOf(link)?.isSymlink);
  const linksAreText = mayBeText &&
    askGitSync(top, ["config", "--type=bool", "core.symlinks"])?.trim() === "false";
  return {
    top,
    unwatched,
    unwatchedIn: Map.groupBy(unwatched.keys(), (path) => dirName(path)),
    textLinks: linksAreText ? links : new Set(),
    submodules,
  };
}

export function lstatOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch {
    return undefined;
  }
}
