// The changes whose files a release has deleted. They are needed again to plan a release that has no
// tag yet, and for the notes of a past one.

import { type FileRules, understandPastFile } from "../../changes/files/change_file.ts";
import { fileChangeOf } from "../../changes/files/changes.ts";
import { isChangeFile, isPrereleasedFile } from "../../changes/files/paths.ts";
import type { FileChange } from "../../changes/types.ts";
import type { Component } from "../../config/types.ts";
import type { History } from "../../history/history.ts";
import { readLeftovers } from "../../journal/leftovers.ts";
import type { Standings } from "../standing.ts";
import { readWritten } from "../written_version.ts";
import type { FileLog } from "./file_log.ts";
import { readTextsAt } from "./present.ts";

/** A component's commits after `from`, up to `to` or else the tip. */
export interface CommitSpan {
  component: Component;
  from: string[];
  to?: string;
}

/** For each component, what the releases in its span took from change files. */
export async function readUsedInCommits(
  history: History,
  spans: CommitSpan[],
  { log, rules }: { log: FileLog; rules: () => FileRules },
): Promise<Map<Component, FileChange[]>> {
  const removals: { component: Component; sha: string; path: string }[] = [];
  for (const { component, from, to } of spans) {
    const events = (await log.eventsBetween(from, to)).filter(({ kind, path }) =>
      kind !== "added" && (isChangeFile(path) || isPrereleasedFile(path))
    );
    await history.load([...new Set(events.map(({ sha }) => sha))]);
    const byReleases = events.filter(({ sha }) => mayRelease(history, component, sha));
    removals.push(...byReleases.map(({ sha, path }) => ({ component, sha, path })));
  }
  const parentOf = (sha: string) => history.commits.get(sha)!.parents[0]!;
  const [before, after] = await Promise.all([
    readTextsAt(history, removals.map(({ sha, path }) => ({ sha: parentOf(sha), path }))),
    readTextsAt(history, removals),
  ]);

  const used = new Map(spans.map(({ component }) => [component, [] as FileChange[]]));
  for (const [index, { component, sha, path }] of removals.entries()) {
    const [was, is] = [before, after].map((texts) =>
      fileChangeOf(understandPastFile(texts[index]!, rules()), { component, sha: null })
    );
    if (!was || is) continue;
    used.get(component)!.push({ ...was, sha: await log.originOf(path, parentOf(sha)) });
  }
  return used;
}

/** A file that is deleted by any other commit was given up. A squash may have any title. */
function mayRelease(history: History, component: Component, sha: string): boolean {
  const { isRelease, files } = history.commits.get(sha)!;
  const written = [component.changelog, ...component.bump_files.map(({ file }) => file)];
  return isRelease || files.some((file) => written.includes(file));
}

/** For each component, what a bump that is not yet a release took from change files. */
export async function readUsedByLastBump(
  history: History,
  standings: Standings,
): Promise<Map<Component, FileChange[]>> {
  const used = new Map<Component, FileChange[]>();
  if (history.isPast) return used;
  const bumps = new Map(
    readLeftovers(history.repository).versions.map((bump) => [bump.component, bump]),
  );
  const bumped = [...standings.keys()].filter(({ name }) => bumps.get(name)?.file_changes);
  for (const [component, { inFile, inChangelog }] of await readWritten(history, bumped)) {
    const { from, to, file_changes } = bumps.get(component.name)!;
    const { version, tag, change } = standings.get(component)!;
    const isStillWritten = [inFile, ...inChangelog].some((written) => written?.text === to);
    const isReleased = version.text !== from || (from === to && (tag ?? change) !== undefined);
    if (isStillWritten && !isReleased) used.set(component, file_changes!);
  }
  return used;
}
