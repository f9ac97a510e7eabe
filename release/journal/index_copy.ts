// A copy of git's index from before a release. No git command saves one with its flags and times.

import { sha256 } from "../base/sha256.ts";
import { statOnDisk, unlessMissing } from "../files/disk.ts";
import type { Location } from "../git/repository.ts";
import { scratchPath } from "./journal.ts";
import { removeIfPresent } from "./store.ts";

export function savedIndexPath(location: Location): string {
  return `${scratchPath(location)}/index`;
}

/** Copies the index, if there is one. */
export function saveIndex(location: Location, to: string = savedIndexPath(location)): void {
  if (statOnDisk(location.indexFile)) copyIndex(location.indexFile, to);
}

export async function restoreIndex(location: Location): Promise<void> {
  const { indexFile } = location;
  const saved = savedIndexPath(location);
  if (!statOnDisk(saved)) return removeIfPresent(indexFile);
  if (await hashOfFile(saved) === await hashOfFile(indexFile)) return;
  // Git's own protocol, so that we do not write over another command's work.
  Deno.writeFileSync(`${indexFile}.lock`, new Uint8Array(), { createNew: true });
  copyIndex(saved, `${indexFile}.lock`);
  Deno.renameSync(`${indexFile}.lock`, indexFile);
}

function hashOfFile(path: string): Promise<string> {
  return sha256(unlessMissing(() => Deno.readFileSync(path)) ?? new Uint8Array());
}

/** Keeps its time: git trusts an index's record of a file only if the file is older than the index. */
function copyIndex(from: string, to: string): void {
  const { atime, mtime } = Deno.statSync(from);
  Deno.copyFileSync(from, to);
  if (mtime) Deno.utimeSync(to, atime ?? mtime, mtime);
}
