// A warning about a lock file is made before the hooks run, and one of them may refresh the file.

import { readVersionFile } from "../files/disk.ts";

/** A lock file that the release's own edits leave out of date. */
export interface StaleLock {
  /** Relative to the top of the repository. */
  path: string;
  /** Its text after those edits; undefined if it cannot be read. */
  text: string | undefined;
  warning: string;
}

/** For a release that was made: no warning for a file that a hook has changed since. */
export function withoutRefreshedLocks(
  warnings: string[],
  staleLocks: readonly StaleLock[],
  top: string,
): string[] {
  const refreshed = staleLocks.filter(({ path, text }) => textOfLock(top, path) !== text);
  return warnings.filter((warning) => !refreshed.some((lock) => lock.warning === warning));
}

/** The warnings of a dry run, which cannot know what the release's hooks would refresh. */
export function withHooksInMind(
  { warnings, staleLocks, hooks }: {
    warnings: string[];
    staleLocks: readonly StaleLock[];
    hooks: readonly unknown[];
  },
): string[] {
  if (hooks.length === 0) return warnings;
  return warnings.map((warning) =>
    staleLocks.some((lock) => lock.warning === warning)
      ? `${warning} (unless a post_bump command does; a dry run runs none)`
      : warning
  );
}

function textOfLock(top: string, path: string): string | undefined {
  try {
    return readVersionFile(top, path)?.text;
  } catch {
    // The release is made, and the warning about this file says what is wrong with it.
    return undefined;
  }
}
