import { messageOf, ReleaseError } from "../base/errors.ts";
import { describeOutput, runProcess } from "../base/process.ts";
import { splitShellWords } from "../base/shell_words.ts";
import { readDirtyFiles } from "../git/worktree.ts";
import type { Journal } from "../journal/journal.ts";
import { type FileSnapshot, snapshotOf } from "../journal/snapshot.ts";
import type { Hook } from "./prepare.ts";

/** Runs one `post_bump` command. Its output is shown only if it fails. */
export async function runHook(
  { component, command }: Hook,
  cwd: string,
  signal: AbortSignal,
): Promise<void> {
  const name = `the post_bump command of ${component}, \`${command}\`,`;
  const result = await runProcess(splitShellWords(command), { cwd, signal }).catch((cause) => {
    throw new ReleaseError("hook_failed", `${name} cannot be started: ${messageOf(cause)}`, {
      remedy: "it runs with no shell: name a program on PATH, or use sh -c '…'",
      cause,
    });
  });
  if (result.code === 0) return;
  throw new ReleaseError(
    "hook_failed",
    `${name} failed with exit code ${result.code}${describeOutput(result)}`,
  );
}

/** The files that are not as the journal last knew them: changed, new or deleted. */
export async function findUnrecordedChanges(
  top: string,
  { before, written }: Journal,
): Promise<FileSnapshot[]> {
  const known = new Map([...before, ...written].map(({ path, hash }) => [path, hash]));
  const changes: FileSnapshot[] = [];
  for (const path of (await readDirtyFiles(top)).union(known)) {
    const now = await snapshotOf(top, path);
    if (now.hash !== known.get(path)) changes.push(now);
  }
  return changes;
}
