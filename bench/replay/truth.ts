// What a repository really released. It is read from git alone, and never from wharf's config.

import { baseName } from "../../release/base/paths.ts";
import { readBlobs } from "../../release/git/blobs.ts";
import type { DatedTag } from "../../release/git/recent.ts";
import { git, splitLines, splitNul } from "../../release/git/run.ts";
import type { ScratchClone } from "./clone.ts";

const VERSION_TAG = /(?<![\d.])\d{1,3}\.\d+\.\d+/;
const DATE_TAG = /(?<![\d.])20\d\d[.-]\d+[.-]\d+/;

/** Where the usual manifests declare their own version. */
const VERSION_LINES: Record<string, RegExp> = {
  "package.json": /^(?: {2}| {4}|\t)"version": *"([^"]+)"/m,
  "deno.json": /^ {2}"version": *"([^"]+)"/m,
  "Cargo.toml": /^\[(?:workspace\.)?package\](?:\n(?!\[).*)*?\nversion *= *"([^"]+)"/m,
  "pyproject.toml": /^version *= *"([^"]+)"/m,
  "pubspec.yaml": /^version: *["']?([^\s"']+)/m,
  "Chart.yaml": /^version: *["']?([^\s"']+)/m,
};

/** Files whose version may be a -SNAPSHOT or a property, so it tells only that a release was made. */
const BUILD_FILE = /^(?:pom\.xml|gradle\.properties|build\.gradle(?:\.kts)?|.*\.(?:csproj|props))$/;
const BUILD_VERSION =
  /^(?: {2}| {4}|\t)<version>(.*)<|<(?:Version|VersionPrefix|revision)>(.*)<|^(?:version|VERSION_NAME) *= *(.*)/m;

export interface RealRelease {
  /** The tagged commit. */
  sha: string;
  /** The last commit before the release. */
  before: string;
  /** The tags that name a version. */
  tags: string[];
  /** The manifests whose version it changed, each with its new one. */
  manifests: Map<string, string>;
  /** The tags that existed before it. */
  earlierTags: DatedTag[];
}

/** The last releases that HEAD reaches, newest first. */
export async function lastReleases(clone: ScratchClone, count: number): Promise<RealRelease[]> {
  const log = await git(clone.path, ["rev-list", "--parents", "--date-order", clone.tip]);
  const parentsOf = new Map(
    splitLines(log).map((line) => {
      const [sha, ...parents] = line.split(" ");
      return [sha!, parents];
    }),
  );
  const releaseTags = clone.tags.filter(({ name }) =>
    VERSION_TAG.test(name) || DATE_TAG.test(name)
  );
  const tagsAt = Map.groupBy(releaseTags, ({ sha }) => sha);
  const commits = [...parentsOf].filter(([sha, parents]) => tagsAt.has(sha) && parents.length > 0);

  const releases: RealRelease[] = [];
  for (const [sha, [parent]] of commits.slice(0, count)) {
    const own = tagsAt.get(sha)!;
    const { manifests, isReleaseCommit } = await changesOf(clone, parent!, sha);
    // A tag on an ordinary commit releases that commit too.
    const before = isReleaseCommit ? parent! : sha;
    const reached = new Set(splitLines(await git(clone.path, ["rev-list", before])));
    const madeAt = Math.min(...own.map(({ time }) => time));
    const earlierTags = clone.tags.filter((tag) => {
      if (tag.sha === sha) return false;
      return reached.has(tag.sha) || !parentsOf.has(tag.sha) && tag.time < madeAt;
    });
    const tags = own.map(({ name }) => name).filter((name) => !DATE_TAG.test(name));
    releases.push({ sha, before, tags, manifests, earlierTags });
  }
  return releases;
}

/** The versions that a commit changed, and whether it is a release commit. */
export async function changesOf({ path }: ScratchClone, parent: string, sha: string) {
  const files = splitNul(
    await git(path, ["diff", "--name-only", "--no-renames", "-z", parent, sha]),
  );
  const known = files.filter((file) => Object.hasOwn(VERSION_LINES, baseName(file)));
  const texts = await readBlobs(
    path,
    known.flatMap((file) => [`${parent}:${file}`, `${sha}:${file}`]),
  );
  const manifests = new Map<string, string>();
  for (const [index, file] of known.entries()) {
    const [old, now] = texts.slice(2 * index, 2 * index + 2)
      .map((text) => VERSION_LINES[baseName(file)]!.exec(text.replaceAll("\r", ""))?.[1]);
    if (old && now && old !== now) manifests.set(file, now);
  }
  const subject = await git(path, ["log", "-1", "--format=%s", sha]);
  const writesNotes = files.some((file) => /^(changelog|changes|history)/i.test(baseName(file)));
  const saysRelease = /release|publish|version/i.test(subject) || VERSION_TAG.test(subject);
  const writesManifest = files.some((file) => baseName(file).includes("release-please-manifest"));
  return {
    manifests,
    isReleaseCommit: manifests.size > 0 || writesManifest || writesNotes && saysRelease ||
      await changesBuildVersion(path, files, [parent, sha]),
  };
}

async function changesBuildVersion(path: string, files: string[], commits: [string, string]) {
  const builds = files.filter((file) => BUILD_FILE.test(baseName(file)));
  const [before, after] = await Promise.all(commits.map(async (commit) => {
    const texts = await readBlobs(path, builds.map((file) => `${commit}:${file}`));
    return texts.map((text) => BUILD_VERSION.exec(text)?.[0]);
  }));
  return before!.some((old, index) => old && after![index] && old !== after![index]);
}
