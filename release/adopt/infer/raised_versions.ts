// What it means in this repository when a version file is ahead of the tags.

import type { Component, ProjectConfig } from "../../config/types.ts";
import { compilePythonRegex } from "../../base/python_regex.ts";
import { headerOf } from "../../history/commit.ts";
import { compareVersions, isInDevelopment, parseVersion } from "../../version/version.ts";
import type { Candidate } from "../candidate.ts";
import { isSameVersion } from "../version_files.ts";
import { type Past, readPastVersions } from "./past.ts";
import type { PastRelease } from "./releases.ts";
import { seriesFor, seriesOfAll } from "./series.ts";

const MOST_RELEASES = 25;
const FEWEST_RELEASES = 3;

/** Whether most of the last releases were ordinary commits that raised the version themselves. */
export function raisesByHand(
  releases: Map<Component, PastRelease[]>,
  past: Past,
  project: ProjectConfig,
): boolean {
  const releaseCommit = compilePythonRegex(project.release_commit_pattern);
  const last = [...releases]
    .flatMap(([{ bump_files: [place] }, list]) =>
      place ? list.map(({ position }) => ({ position, file: place.file })) : []
    ).sort((a, b) => a.position - b.position).slice(0, MOST_RELEASES);
  const byHand = last.filter(({ position, file }) => {
    const { message, files } = past.commits[position]!;
    return files.includes(file) && !releaseCommit.test(headerOf(message));
  });
  return byHand.length >= FEWEST_RELEASES && byHand.length > last.length / 2;
}

/** A version that was in its file when the others were last tagged is out, though it has no tag. */
export async function trustFilesOfSkippedTags(components: Candidate[], past: Past): Promise<void> {
  const lastRelease = seriesOfAll(components, past)[0]?.tags[0];
  if (!lastRelease) return;
  const ahead = components.filter((component) => {
    const { version, bump_files } = component;
    const written = parseVersion(version ?? "");
    const tags = seriesFor(component, past)?.tags;
    if (!written || !tags || bump_files.length === 0 || isInDevelopment(written)) return false;
    return tags.every((tag) => compareVersions(tag.version, written) < 0);
  });
  const held = await readPastVersions(
    past,
    ahead.map(({ bump_files }) => ({ sha: lastRelease.sha, place: bump_files[0]! })),
  );
  for (const [index, { version, settings }] of ahead.entries()) {
    if (isSameVersion(held[index], version)) settings.version_source ??= "file";
  }
}
