// Deals with the journal of a release whose process died. The user may have worked in the
// repository since, so nothing is taken back unless it is exactly as the release left it.

import { describeError, ReleaseError } from "../base/errors.ts";
import { commitAfter, moveRef } from "../git/commit.ts";
import { findPushTarget } from "../git/push_target.ts";
import { currentBranch, isAncestor, type Location, resolveCommit } from "../git/repository.ts";
import { readSettings } from "../git/settings.ts";
import { readJournal, removeJournal } from "../journal/journal.ts";
import { adoptCommit } from "./commit_step.ts";
import { finishRelease } from "./finish.ts";
import { hasReachedRemote } from "./push_step.ts";
import { type Run, startRun, targetOf } from "./run.ts";
import type { ApplyOptions, Release } from "./types.ts";
import { failAfterUndo } from "./undo.ts";
import { undoUntouched } from "./undo_untouched.ts";

/**
 * Finishes an interrupted release that got as far as its commit or its tags, and returns it.
 * One that did not is undone, and the caller plans afresh.
 */
export async function recoverRelease(
  location: Location,
  options: ApplyOptions,
): Promise<{ finished?: Release; warnings: string[] }> {
  const journal = readJournal(location);
  if (!journal) return { warnings: [] };
  const run = startRun(location, journal, options);
  const tip = await resolveCommit(location.top, journal.branch ?? "HEAD");
  if (await isPastCommit(run, tip)) {
    return { finished: await finish(run, tip, options), warnings: [] };
  }
  await undoUntouched(run);
  removeJournal(location);
  return { warnings: ["an interrupted release was undone first"] };
}

async function isPastCommit(run: Run, tip: string | undefined): Promise<boolean> {
  const { journal, location: { top } } = run;
  if (journal.step === "commit" && tip !== undefined) {
    const made = await commitAfter(top, journal.head, tip);
    if (!made) return false;
    // A git hook may have changed the tree or the message.
    const { subject, tree } = journal.expected!;
    const isOurs = made.subject.includes(subject) || made.tree === tree;
    if (isOurs) await adoptCommit(run, made);
    return isOurs;
  }
  if (journal.step !== "tags" && journal.step !== "push") return false;
  const target = targetOf(journal);
  if (target !== null && tip !== undefined && await isAncestor(top, target, tip)) return true;
  // The user has dropped the commit. If the world has it all the same, it was released.
  return journal.step === "push" && await hasReachedRemote(run);
}

async function finish(run: Run, tip: string | undefined, options: ApplyOptions): Promise<Release> {
  const { journal, location: { top } } = run;
  const push = options.push
    ? journal.push ?? await findPushTarget(top, journal.branch, await readSettings(top))
    : null;
  // From the journal as it was found: a push that starts now changes it.
  const mayBePublic = journal.step === "push";
  run.warnings.push("finished an interrupted release; run wharf again to release anything newer");
  if (journal.push && !push) {
    run.warnings.push("its push was cut off, and is not repeated without --push");
  }
  try {
    return { ...await finishRelease(run, push), resumed: true };
  } catch (error) {
    if (error instanceof ReleaseError && error.code === "release_unfinished") throw error;
    const isAtTip = tip === targetOf(journal) && await currentBranch(top) === journal.branch;
    if (!isAtTip) throw cannotFinishError(error, "there is later work");
    // The failure may have come before the remote was asked.
    if (mayBePublic && (!push || await hasReachedRemote(run))) {
      throw cannotFinishError(error, "the remote may have it");
    }
    return await failAfterUndo(run, error, undoFromTip);
  }
}

function cannotFinishError(cause: unknown, reasonToKeep: string): ReleaseError {
  return new ReleaseError(
    "release_unfinished",
    `cannot finish an interrupted release: ${describeError(cause)}`,
    {
      remedy: `${reasonToKeep}, so it is not undone; mend that, and run the same command again`,
      cause,
    },
  );
}

async function undoFromTip(run: Run): Promise<string[]> {
  const { journal: { commit, branch, head }, location } = run;
  if (commit !== null) await moveRef(location.top, branch ?? "HEAD", head);
  await undoUntouched(run);
  return [];
}
