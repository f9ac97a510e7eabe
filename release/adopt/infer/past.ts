// What `init` reads of a repository's past: its tags, and its recent commits.

import { ReleaseError } from "../../base/errors.ts";
import type { VersionFile } from "../../config/types.ts";
import { readVersionText } from "../../files/version_file.ts";
import { readBlobs } from "../../git/blobs.ts";
import { readLog } from "../../git/log.ts";
import { type DatedTag, readDatedTags, readRecentCommits } from "../../git/recent.ts";
import { openRepository, type Repository } from "../../git/repository.ts";
import { type Commit, parseMessage } from "../../history/commit.ts";
import { type Series, seriesOf } from "./series.ts";

/** Enough to show today's habits, and few enough to read in a moment. */
const RECENT_COMMITS = 1000;

export interface PastCommit extends Commit {
  parents: string[];
}

export interface Past {
  /** Missing outside a git repository. */
  repository?: Repository;
  /** Newest first. */
  tags: DatedTag[];
  /** The tags that name a version. The series whose last tag is the newest comes first. */
  series: Series[];
  /** Newest first. Their files are relative to the directory searched. */
  commits: PastCommit[];
}

export async function readPast(root: string): Promise<Past> {
  const repository = await openRepository(root).catch((error) => {
    if (error instanceof ReleaseError && error.code === "git_failed") return undefined;
    throw error;
  });
  if (!repository?.head) return { repository, tags: [], series: [], commits: [] };
  const { top, head, prefix } = repository;
  const [tags, shas] = await Promise.all([
    readDatedTags(top),
    readRecentCommits(top, head, RECENT_COMMITS),
  ]);
  const commits: PastCommit[] = [];
  await readLog(top, { shas }, ({ sha, parents, message, files }) => {
    const own = files.filter((file) => file.startsWith(prefix))
      .map((file) => file.slice(prefix.length));
    commits.push({ sha, parents, message, files: own, ...parseMessage(message) });
  });
  return { repository, tags, series: seriesOf(tags), commits };
}

/** The text that each place held at a commit; undefined where it held none. */
export async function readPastVersions(
  { repository }: Past,
  questions: { sha: string; place: VersionFile }[],
): Promise<(string | undefined)[]> {
  if (!repository) return [];
  const names = questions.map(({ sha, place }) => `${sha}:${repository.prefix}${place.file}`);
  const texts = await readBlobs(repository.top, names);
  return questions.map(({ place: { file, key } }, index) => {
    try {
      return readVersionText({ name: file, text: texts[index]! }, key);
    } catch {
      // The file was missing then, or had another shape.
      return undefined;
    }
  });
}
