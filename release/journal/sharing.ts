// `core.sharedRepository` lets several users write in one git directory. We give our own directory
// there the permissions that it asks for, and what we put in that directory takes after it.

import { dirName } from "../base/paths.ts";
import { askGitSync } from "../git/run.ts";

const PERMISSIONS = 0o7777;
const SET_GROUP_ID = 0o2000;
const READ_AND_WRITE = 0o666;
const READ = 0o444;
const FOR_GROUP = 0o070;

/** Makes the directories as open as git makes its own. */
export function shareDirectories(top: string, directories: string[]): void {
  const setting = askGitSync(top, ["config", "core.sharedRepository"])?.trim().toLowerCase();
  for (const directory of directories) shareDirectory(directory, setting ?? "umask");
}

function shareDirectory(directory: string, setting: string): void {
  const ofFiles = fileModeFor(setting, modeOf(directory) & READ_AND_WRITE);
  if (ofFiles === undefined) return;
  // Whoever may read a directory may also enter it.
  const enter = (ofFiles & READ) >> 2;
  changeMode(directory, ofFiles | enter | (ofFiles & FOR_GROUP ? SET_GROUP_ID : 0));
}

/** Gives a new file or directory the permissions of the directory that it is in. */
export function shareLikeParent(path: string): void {
  const parent = modeOf(dirName(path));
  changeMode(path, Deno.statSync(path).isDirectory ? parent : parent & READ_AND_WRITE);
}

/** The permissions for a copy, in `directory`, of a file that may be private. */
export function modeForCopy(directory: string, original: number | null): number {
  const isShared = (modeOf(directory) & SET_GROUP_ID) !== 0;
  // The next user to release may have to restore it, if they could read it where it was.
  return isShared ? 0o600 | (original ?? 0) & READ : 0o600;
}

/** `usual` is what the umask gives. Undefined for a repository that is not shared. */
function fileModeFor(setting: string, usual: number): number | undefined {
  if (["group", "true", "yes", "on", "1"].includes(setting)) return usual | 0o660;
  if (["all", "world", "everybody", "2"].includes(setting)) return usual | 0o664;
  return /^0?[67][0-7]{2}$/.test(setting) ? parseInt(setting, 8) & READ_AND_WRITE : undefined;
}

function modeOf(path: string): number {
  return (Deno.statSync(path).mode ?? 0) & PERMISSIONS;
}

function changeMode(path: string, mode: number): void {
  if (Deno.build.os === "windows" || modeOf(path) === mode) return;
  try {
    Deno.chmodSync(path, mode);
  } catch {
    // Only its owner may change it, and some file systems have no permissions.
  }
}
