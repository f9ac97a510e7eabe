// Carries out a prepared release, step by step. If a step fails, all of them are undone.

import { messageOf, ReleaseError } from "../base/errors.ts";
import { sha256 } from "../base/sha256.ts";
import { replaceFile } from "../files/replace.ts";
import { saveIndex } from "../journal/index_copy.ts";
import { type Journal, removeJournal, scratchPath } from "../journal/journal.ts";
import type { Leftovers, WrittenFile } from "../journal/leftovers.ts";
import { type FileSnapshot, removeWithEmptyParents, snapshotOf } from "../journal/snapshot.ts";
import { makeDirectory } from "../journal/store.ts";
import { commitRelease } from "./commit_step.ts";
import { finishRelease } from "./finish.ts";
import { runHooks } from "./hooks.ts";
import type { Prepared } from "./prepare.ts";
import { beginStep, startRun } from "./run.ts";
import type { ApplyOptions, Release } from "./types.ts";
import { failAfterUndo, undoEverything } from "./undo.ts";

export async function carryOut(prepared: Prepared, options: ApplyOptions): Promise<Release> {
  const { repository, message, ignored } = prepared;
  const run = startRun(repository, await newJournal(prepared), options);
  run.warnings.push(...prepared.warnings);
  try {
    beginStep(run, "files");
    writeFiles(prepared);
    if (prepared.hooks.length > 0) await runHooks(run, prepared, options);
    run.journal.leftovers = leftoversAfter(run.journal, prepared);
    if (message !== null) await commitRelease(run, { message, ignored });
    return await finishRelease(run, prepared.push);
  } catch (error) {
    return await failAfterUndo(run, error, undoEverything);
  }
}

async function newJournal(prepared: Prepared): Promise<Journal> {
  const { repository, branch, bumps, changelogs, sign, leftovers, claims, tagsPerPush } = prepared;
  const written: WrittenFile[] = [];
  for (const { path, bytes } of prepared.files) {
    written.push({ path, hash: bytes === null ? null : await sha256(bytes), writer: "wharf" });
  }
  return {
    step: "files",
    head: repository.head,
    branch,
    bumps,
    changelogs,
    sign,
    before: await backUp(prepared),
    written,
    expected: null,
    commit: null,
    push: null,
    leftovers,
    claims,
    tagsPerPush,
  };
}

/** Copies the index, the release's files and every uncommitted file, which a hook might change. */
async function backUp({ repository, files, dirty }: Prepared): Promise<FileSnapshot[]> {
  const scratch = scratchPath(repository);
  try {
    removeJournal(repository);
    makeDirectory(scratch);
    saveIndex(repository);
    const snapshots = [];
    for (const path of dirty.union(new Set(files.map((file) => file.path)))) {
      snapshots.push(await snapshotOf(repository.top, path, scratch));
    }
    return snapshots;
  } catch (cause) {
    removeJournal(repository);
    const problem = `cannot back up the files in ${scratch}: ${messageOf(cause)}`;
    throw new ReleaseError("write_failed", problem, { cause });
  }
}

function writeFiles({ repository, files }: Prepared): void {
  for (const { path, bytes } of files.filter(({ changed }) => changed)) {
    try {
      if (bytes === null) removeWithEmptyParents(repository.top, path);
      else replaceFile(`${repository.top}/${path}`, bytes);
    } catch (cause) {
      const problem = `cannot ${bytes === null ? "delete" : "write"} ${path}: ${messageOf(cause)}`;
      throw new ReleaseError("write_failed", problem, { cause });
    }
  }
}

/** What will be written and not committed when this release is done. */
function leftoversAfter(
  { written, bumps }: Journal,
  { leftovers, message, userEdited, fileChanges }: Prepared,
): Leftovers {
  const released = new Set(bumps.map(({ component }) => component));
  const paths = new Set(written.map(({ path }) => path));
  const versions = leftovers.versions.filter(({ component }) => !released.has(component));
  const files = leftovers.files.filter(({ path, writer }) =>
    !paths.has(path) && writer !== "unknown"
  );
  const commits = message !== null;
  if (commits) return { versions, files };
  for (const { component, current_version: from, next_version: to, tag } of bumps) {
    const file_changes = fileChanges.get(component);
    if (tag === null) versions.push({ component, from, to, interrupted: false, file_changes });
  }
  return { versions, files: [...files, ...written.filter(({ path }) => !userEdited.has(path))] };
}
