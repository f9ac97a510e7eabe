// Brings the tracked lock files in step with the manifests that a release changes.

import { decodeLeniently } from "../../text/encoding.ts";
import { firstFew, messageOf } from "../base/errors.ts";
import { baseName, dirName, joinPath, relativeWithin } from "../base/paths.ts";
import { ECOSYSTEMS } from "../ecosystems/all.ts";
import { ManifestChanges } from "../ecosystems/common/locks/changes.ts";
import type { LockFormat } from "../ecosystems/common/locks/format.ts";
import { readVersionFile } from "../files/disk.ts";
import { listFiles } from "../git/worktree.ts";
import type { EditContext } from "./context.ts";
import type { EditSet } from "./edit_set.ts";
import type { StaleLock } from "./stale_locks.ts";

const GAPS_SHOWN = 3;

interface Lock {
  /** Relative to the top of the repository. */
  path: string;
  format: LockFormat;
}

/** Call it after every edit of a manifest. Returns the files that stay out of date. */
export async function editLocks(edits: EditSet, context: EditContext): Promise<StaleLock[]> {
  const { top } = context.repository;
  const mayEdit = context.plan.config.project.update_lock_files === true;
  const edited = editedFiles(edits);
  const changes = new ManifestChanges(top, edited, await listFiles(top));
  const stale: StaleLock[] = [];
  for (const lock of await findLocks(changes)) {
    const { path, format } = lock;
    let text: string | undefined;
    const warn = (problem: string) => stale.push({ path, text, warning: `${path} ${problem}` });
    const directory = dirName(path);
    const remedy = `run \`${format.command}\`${directory === "" ? "" : ` in ${directory}`}`;
    try {
      if (!format.update) throw new Error("wharf cannot read its format");
      // The config may write to it too, as a bump file.
      const bytes = edited.get(path);
      text = bytes ? decodeLeniently(bytes) : readVersionFile(top, path)?.text;
      if (text === undefined) continue;
      const update = await format.update({ name: path, text }, changes);
      if (mayEdit && update.text !== text) {
        edits.update(joinPath(top, path), () => update.text);
        text = update.text;
      }
      if (update.gaps.length > 0) {
        const gaps = firstFew([...new Set(update.gaps)], GAPS_SHOWN).join("; ");
        warn(`stays out of date: ${gaps}; then ${remedy}`);
      } else if (update.text !== text) {
        warn(`stays out of date; set project.update_lock_files = true, or ${remedy}`);
      }
    } catch (error) {
      // Any other one that cannot be read is most likely a test's input.
      if (!mayHoldChange(lock, text, changes)) continue;
      warn(`may be out of date: ${messageOf(error)}; ${remedy}`);
    }
  }
  return stale;
}

function editedFiles(edits: EditSet): Map<string, Uint8Array> {
  const written = edits.list().filter(({ changed, bytes }) => changed && bytes !== null);
  return new Map(written.map(({ path, bytes }) => [path, bytes!]));
}

/** A lock file anywhere may hold a package by its path, so those beside it are not enough. */
async function findLocks(changes: ManifestChanges): Promise<Lock[]> {
  const known = await Promise.all(ECOSYSTEMS.map((ecosystem) => ecosystem.lockFormats?.() ?? []));
  const formats = known.flat()
    .filter(({ manifestNames }) => changes.pathsNamed(manifestNames).length > 0);
  return [...changes.tracked].flatMap((path) =>
    formats.filter(({ fileNames }) => fileNames.includes(baseName(path)))
      .map((format) => ({ path, format }))
  );
}

/** Whether a changed manifest is below the lock file, or the text has a path that may lead to one. */
function mayHoldChange(lock: Lock, text: string | undefined, changes: ManifestChanges): boolean {
  const home = dirName(lock.path);
  const named = new Set(text?.match(/\.\.\/[^\s"',:()]*/g)?.map((path) => joinPath(home, path)));
  return changes.pathsNamed(lock.format.manifestNames).some((manifest) =>
    home === "" || relativeWithin(home, manifest) !== undefined || named.has(dirName(manifest))
  );
}
