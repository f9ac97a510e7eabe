import type { Location } from "./repository.ts";
import { git, splitLines } from "./run.ts";

/** A git command that has stopped half way, and waits for the user. */
export interface Operation {
  name: string;
  /** The command that gives it up. */
  abort: string;
}

/** Refs, which a reftable repository keeps in its database and not as files. */
const BY_REF: [string, Operation][] = [
  ["MERGE_HEAD", { name: "merge", abort: "git merge --abort" }],
  ["CHERRY_PICK_HEAD", { name: "cherry-pick", abort: "git cherry-pick --abort" }],
  ["REVERT_HEAD", { name: "revert", abort: "git revert --abort" }],
];

/** Only the translated text of `git status` tells of these, so we look for their files. */
const BY_FILE: [string, Operation][] = [
  ["rebase-merge", { name: "rebase", abort: "git rebase --abort" }],
  ["rebase-apply/applying", { name: "`git am`", abort: "git am --abort" }],
  ["rebase-apply", { name: "rebase", abort: "git rebase --abort" }],
];

const SERIES = { name: "series of cherry-picks or reverts", abort: "git cherry-pick --quit" };

export async function operationInProgress(
  location: Location,
): Promise<Operation | undefined> {
  const { gitDir } = location;
  // First, since a rebase works by cherry-picks and merges, and is the thing to give up.
  const byFile = BY_FILE.find(([name]) => exists(`${gitDir}/${name}`));
  if (byFile) return byFile[1];
  const byRef = await operationByRef(location);
  if (byRef) return byRef;
  return exists(`${gitDir}/sequencer/todo`) ? SERIES : undefined;
}

async function operationByRef(
  { top, gitDir, commonDir }: Location,
): Promise<Operation | undefined> {
  const mayHaveOne = exists(`${commonDir}/reftable`) ||
    BY_REF.some(([ref]) => exists(`${gitDir}/${ref}`));
  if (!mayHaveOne) return undefined;
  const input = BY_REF.map(([ref]) => `${ref}\n`).join("");
  const types = splitLines(await git(top, ["cat-file", "--batch-check=%(objecttype)"], { input }));
  return BY_REF.find((_, index) => types[index] === "commit")?.[1];
}

function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}
