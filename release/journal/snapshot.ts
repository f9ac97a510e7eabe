// Copies of files in the working tree, kept so that a release can be undone.

import { LIMITS } from "../base/limits.ts";
import { dirName } from "../base/paths.ts";
import { sha256 } from "../base/sha256.ts";
import { unlessMissing } from "../files/disk.ts";
import { replaceFile } from "../files/replace.ts";
import { modeForCopy } from "./sharing.ts";

export interface FileSnapshot {
  path: string;
  /**
   * The SHA-256 of its content, which also names its backup; `LINK` and the target, for a link;
   * `UNREAD` and its size and time, for a file with no backup; null when there was no such file.
   */
  hash: string | null;
  mode: number | null;
}

const LINK = "link:";
const UNREAD = "unread:";

/** A file's state. With `backups`, its content is copied to that directory. */
export async function snapshotOf(
  top: string,
  path: string,
  backups?: string,
): Promise<FileSnapshot> {
  const full = `${top}/${path}`;
  const info = unlessMissing(() => Deno.lstatSync(full));
  if (!info || info.isDirectory) return { path, hash: null, mode: null };
  const { mode } = info;
  if (info.isSymlink) return { path, hash: LINK + Deno.readLinkSync(full), mode };
  // Somebody's untracked disk image must neither be copied nor stop a release.
  const bytes = info.isFile && info.size <= LIMITS.fileBytes ? readIfAllowed(full) : undefined;
  if (!bytes) return { path, hash: `${UNREAD}${info.size}:${info.mtime?.getTime()}`, mode };
  const hash = await sha256(bytes);
  if (backups) {
    Deno.writeFileSync(`${backups}/${hash}`, bytes, { mode: modeForCopy(backups, mode) });
  }
  return { path, hash, mode };
}

/** Returns false for a file of which no copy was kept. */
export function restoreSnapshot(
  top: string,
  { path, hash, mode }: FileSnapshot,
  backups: string,
): boolean {
  const full = `${top}/${path}`;
  if (hash?.startsWith(UNREAD)) return false;
  if (hash === null) {
    removeWithEmptyParents(top, path);
  } else if (hash.startsWith(LINK)) {
    unlessMissing(() => Deno.removeSync(full));
    Deno.mkdirSync(dirName(full), { recursive: true });
    Deno.symlinkSync(hash.slice(LINK.length), full);
  } else {
    replaceFile(full, Deno.readFileSync(`${backups}/${hash}`), mode);
  }
  return true;
}

export function removeWithEmptyParents(top: string, path: string): void {
  unlessMissing(() => Deno.removeSync(`${top}/${path}`));
  try {
    for (let parent = dirName(path); parent !== ""; parent = dirName(parent)) {
      Deno.removeSync(`${top}/${parent}`);
    }
  } catch {
    // The directory holds other files.
  }
}

function readIfAllowed(path: string): Uint8Array | undefined {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
  }
}
