// The first questions to git. They need only the config's directory, so a command can ask them
// first, and load the planner while git answers.

import { CommittedFiles } from "./blobs.ts";
import { type Clone, readClone } from "./clone.ts";
import { listParents } from "./graph.ts";
import { type LogEntry, readShortLog } from "./log.ts";
import { asPlainRevision, openRepository, type Repository } from "./repository.ts";

/** Where an answer about history is missing, whoever needs it asks again, and reports any failure. */
export interface Opening {
  opened: Promise<{ repository: Repository; clone: Clone; files: CommittedFiles }>;
  /** What `listParents` said of HEAD. */
  parentsFromHead?: Promise<string | undefined>;
  /** What `readShortLog` said of the commits since a revision. */
  shortLog?: { from: string; entries: Promise<LogEntry[] | undefined> };
}

export function startOpening(root: string): Opening {
  const opened = openRepository(root).then(async (repository) => (
    { repository, clone: await readClone(repository), files: new CommittedFiles(repository.top) }
  ));
  // The caller may fail before it awaits this, and its error is then the one to show.
  opened.catch(() => {});
  return { opened };
}

/** Also asks for the history that a plan begins with. That takes longest, and so comes first. */
export function startOpeningForPlan(root: string, since?: string): Opening {
  if (since === undefined) {
    const parentsFromHead = listParents(root, "HEAD").catch(() => undefined);
    return { parentsFromHead, ...startOpening(root) };
  }
  const from = asPlainRevision(since);
  if (from === undefined) return startOpening(root);
  const entries = readShortLog(root, from).catch(() => undefined);
  return { shortLog: { from, entries }, ...startOpening(root) };
}
