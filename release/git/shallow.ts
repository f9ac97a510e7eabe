import type { Location } from "./repository.ts";
import { git, splitLines } from "./run.ts";

/** The commits whose parents a shallow clone left out. */
export async function readCutCommits({ top, commonDir, shallow }: Location): Promise<string[]> {
  if (!shallow) return [];
  const listed = Deno.readTextFileSync(`${commonDir}/shallow`);
  // A clone exactly as deep as the history lists its root commit too, and that one lacks nothing.
  const objects = await git(top, ["cat-file", "--batch"], { input: listed });
  const withParents = new Set(
    [...objects.matchAll(/^(\w+) commit \d+\ntree \w+\nparent /gm)].map(([, sha]) => sha),
  );
  return splitLines(listed).filter((sha) => withParents.has(sha));
}
