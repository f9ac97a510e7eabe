// History, read and copied with no process between plain repositories.

import type { Buffer } from "node:buffer";
import type { GitDirectory } from "./directory.ts";

const ID_BYTES = 20;
const SUBMODULE = "160000 ";

/** Sets refs in `target`, as a forced push does. Each pair has a source's name and a target's. */
export function copyRefs(
  source: GitDirectory,
  target: GitDirectory,
  names: [from: string, to: string][],
): void {
  for (const [from, to] of names) {
    const id = source.ref(from);
    if (!id) throw new Error(`${source.path} has no ${from}`);
    copyReachable(source, target, id);
    target.setRef(to, id);
  }
}

/** Each tag, under its own name, for `copyRefs`. */
export function everyTag(git: GitDirectory): [string, string][] {
  return git.refsBelow("refs/tags/").map((name) => [name, name]);
}

/** A branch of the remote, and the ref that a fetch keeps it in, for `copyRefs`. */
export function tracking(branch: string): [string, string] {
  return [branch, branch.replace("refs/heads/", "refs/remotes/origin/")];
}

export function isAncestor(git: GitDirectory, ancestor: string, descendant: string): boolean {
  const reached = new Set([descendant]);
  for (const id of reached) {
    if (id === ancestor) return true;
    for (const parent of headerIds(git.readObject(id).content, "parent")) reached.add(parent);
  }
  return false;
}

export function treeOf(git: GitDirectory, commit: string): string {
  return headerIds(git.readObject(commit).content, "tree")[0]!;
}

/** An object comes with all that it names, so the walk ends at one that the target has. */
function copyReachable(source: GitDirectory, target: GitDirectory, start: string): void {
  const wanted = new Set([start]);
  for (const id of wanted) {
    if (target.has(id)) continue;
    target.copyObject(id, source);
    for (const named of idsNamedBy(source, id)) wanted.add(named);
  }
}

function idsNamedBy(git: GitDirectory, id: string): string[] {
  const { type, content } = git.readObject(id);
  if (type === "blob") return [];
  return type === "tree" ? idsInTree(content) : headerIds(content, "tree", "parent", "object");
}

function headerIds(content: Buffer, ...keys: string[]): string[] {
  const headers = content.toString("latin1").split("\n\n")[0]!.split("\n");
  return headers.map((line) => line.split(" "))
    .filter(([key]) => keys.includes(key!))
    .map(([, id]) => id!);
}

/** Each entry is `MODE NAME`, a NUL, and the id's bytes. */
function idsInTree(tree: Buffer): string[] {
  const ids = [];
  let start = 0;
  while (start < tree.length) {
    const idStart = tree.indexOf(0, start) + 1;
    const isSubmodule = tree.toString("latin1", start, idStart).startsWith(SUBMODULE);
    if (!isSubmodule) ids.push(tree.toString("hex", idStart, idStart + ID_BYTES));
    start = idStart + ID_BYTES;
  }
  return ids;
}
