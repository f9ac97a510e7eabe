// The first questions to git. They need only the config's directory, so a command can ask them
// first, and load the planner while git answers.

import { CommittedFiles } from "./blobs.ts";
import { type Clone, readClone } from "./clone.ts";
import { listParents } from "./graph.ts";
import { openRepository, type Repository } from "./repository.ts";

export interface Opening {
  opened: Promise<{ repository: Repository; clone: Clone; files: CommittedFiles }>;
  /** What `listParents` said of HEAD, if it was asked and had an answer. */
  parentsFromHead?: Promise<string | undefined>;
}

/** `withGraph` is for a caller that will need the parents of every commit. */
export function startOpening(root: string, { withGraph = false } = {}): Opening {
  // This takes longest. If it fails, whoever needs the graph asks again, and reports the failure.
  const parentsFromHead = withGraph ? listParents(root, "HEAD").catch(() => undefined) : undefined;
  const opened = openRepository(root).then(async (repository) => (
    { repository, clone: await readClone(repository), files: new CommittedFiles(repository.top) }
  ));
  // The caller may fail before it awaits this, and its error is then the one to show.
  opened.catch(() => {});
  return { opened, parentsFromHead };
}
