// A component's current version, from its tags, its version file and its changelog.

import { joinPath } from "../base/paths.ts";
import { versionSourceOf } from "../config/lookup.ts";
import type { Component, Config } from "../config/types.ts";
import { readDirtyFiles } from "../git/worktree.ts";
import type { History } from "../history/history.ts";
import { highestStable, type VersionTag } from "../history/version_tags.ts";
import { readLeftovers } from "../journal/leftovers.ts";
import {
  compareBases,
  compareVersions,
  isInDevelopment,
  isPrerelease,
  parseVersion,
  type Version,
} from "../version/version.ts";
import { readWritten, requireReadableVersion, type Written } from "./written_version.ts";

export interface CurrentVersion {
  version: Version;
  /** Where the version was taken from. */
  source: "tag" | "file" | "changelog" | "initial_version";
  /** That version's tag. It is on another branch when a release branch was squashed or rebased. */
  tag: VersionTag | undefined;
  /** A higher version that the files name and that has no tag. The next one is not below it. */
  floor?: Version;
  /** The last release among the tags that the tip reaches, or that "all-tags" adds to them. */
  reachedTag: VersionTag | undefined;
  written: Written;
}

export async function readCurrentVersions(
  history: History,
  components: Component[] = history.config.components,
): Promise<Map<Component, CurrentVersion>> {
  const allWritten = await readWritten(history, components);
  if (!history.isPast) await forgetUncommittedBumps(history, allWritten);
  const currents = new Map<Component, CurrentVersion>();
  for (const [component, written] of allWritten) {
    const reachedTag = await lastTag(history, component);
    const choice = await chooseVersion(history, component, { written, reachedTag });
    currents.set(component, { ...choice, reachedTag, written });
  }
  return currents;
}

/** Under "all-tags", a higher release counts too if its branch left this one after the last tag here. */
async function lastTag(history: History, component: Component): Promise<VersionTag | undefined> {
  const reached = await history.currentTag(component);
  const source = component.version_source ?? history.config.project.version_source;
  const highest = source === "all-tags" ? highestStable(history.allTags(component)) : undefined;
  if (!highest || !reached) return reached ?? highest;
  if (compareVersions(highest.version, reached.version) <= 0) return reached;
  const graph = await history.graph();
  if (graph.reaches(highest.sha)) return reached;
  const { forks } = await history.branchOf(highest.sha);
  return forks.some((fork) => graph.isAncestor(reached.sha, fork)) ? highest : reached;
}

export function trustsFile({ project }: Config, component: Component): boolean {
  return (component.version_source ?? project.version_source) === "file";
}

export function tagOf(
  history: History,
  component: Component,
  version: Version,
): VersionTag | undefined {
  return history.allTags(component).find((tag) =>
    compareVersions(tag.version, version, component.version_scheme) === 0
  );
}

async function chooseVersion(
  history: History,
  component: Component,
  { written, reachedTag }: Pick<CurrentVersion, "written" | "reachedTag">,
): Promise<Omit<CurrentVersion, "written" | "reachedTag">> {
  const { config } = history;
  const isFileTrusted = trustsFile(config, component);
  // Where no tag can stand in for it, a version file that cannot be read is an error.
  const needsFile = (!reachedTag || isFileTrusted) && !history.isPast;
  if (needsFile && !written.inFile) requireReadableVersion(config, component);

  const highest = highestWritten(written);
  if (!highest) {
    if (reachedTag) return { version: reachedTag.version, source: "tag", tag: reachedTag };
    const version = parseVersion(config.project.initial_version, component.version_scheme)!;
    return { version, source: "initial_version", tag: undefined };
  }
  const fromFiles = () => ({ ...highest, tag: tagOf(history, component, highest.version) });
  if (!reachedTag) return fromFiles();

  const fromTag = { version: reachedTag.version, source: "tag" as const, tag: reachedTag };
  const order = compareVersions(highest.version, reachedTag.version, component.version_scheme);
  if (order === 0) return fromTag;
  if (isFileTrusted && !isInDevelopment(highest.version)) return fromFiles();
  if (order < 0) return fromTag;

  const { tag } = fromFiles();
  // After a switch from rc to beta, the tip reaches a higher tag than its last release.
  const isSwitch = tag && compareBases(tag.version, reachedTag.version) === 0 &&
    (await history.graph()).reaches(tag.sha);
  if (tag) return isSwitch ? fromTag : fromFiles();
  const releasesGoUntagged = written.inChangelog.some((listed) =>
    !isPrerelease(listed) && compareBases(reachedTag.version, listed) < 0 &&
    compareBases(listed, highest.version) < 0 && !tagOf(history, component, listed)
  );
  return releasesGoUntagged ? fromFiles() : { ...fromTag, floor: highest.version };
}

function highestWritten(
  { inFile, inChangelog: [listed] }: Written,
): Pick<CurrentVersion, "version" | "source"> | undefined {
  if (listed && (!inFile || isAhead(listed, inFile))) {
    return { version: listed, source: "changelog" };
  }
  return inFile && { version: inFile, source: "file" };
}

/** Two pre-releases of one version are level, since a later label may sort lower. */
function isAhead(version: Version, of: Version): boolean {
  const order = compareBases(version, of);
  return order === 0 ? isPrerelease(of) && !isPrerelease(version) : order > 0;
}

/** A version that an earlier bump wrote and did not commit is not released yet. */
async function forgetUncommittedBumps(
  history: History,
  allWritten: Map<Component, Written>,
): Promise<void> {
  const { repository } = history;
  const bumps = new Map(readLeftovers(repository).versions.map((bump) => [bump.component, bump]));
  let dirty: Set<string> | undefined;
  for (const [component, written] of allWritten) {
    const bump = bumps.get(component.name);
    if (!bump || history.allTags(component).some((tag) => tag.version.text === bump.to)) continue;
    // A first release at the version that the file already holds changes only the changelog.
    const source = bump.from === bump.to ? undefined : versionSourceOf(component);
    const file = source ?? component.changelog;
    if (!file) continue;
    dirty ??= await readDirtyFiles(repository.top);
    if (!bump.interrupted && !dirty.has(joinPath(repository.prefix, file))) continue;
    if (written.inFile?.text === bump.to) {
      written.inFile = parseVersion(bump.from, component.version_scheme) ?? written.inFile;
    }
    written.inChangelog = written.inChangelog.filter(({ text }) => text !== bump.to);
  }
}
