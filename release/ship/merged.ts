// The releases that are merged and have no tag: where each tag belongs, and whether it may be made.
// Both commands go by this, so that `wharf pr` corrects exactly what `wharf publish` holds back.

import { baseName } from "../base/paths.ts";
import { causesOf } from "../changelog/reasons.ts";
import { kindAskedBy } from "../changes/commits.ts";
import type { Component } from "../config/types.ts";
import { readCommits, type StoredCommit } from "../git/transplant.ts";
import { describeCommit, type ReadCommit } from "../history/commit.ts";
import type { History } from "../history/history.ts";
import { planWithInput } from "../operations/plan_release.ts";
import type { Bump } from "../plan/types.ts";
import { tagOf } from "../read/current_version.ts";
import type { Reading } from "../read/plan_input.ts";
import { readStandings } from "../read/standing.ts";
import { findUntaggedReleases, type UntaggedRelease } from "../read/untagged_releases.ts";
import { findVersionChanges } from "../read/version_changes.ts";
import { type BumpKind, kindBetween, strongest } from "../version/bump_kind.ts";
import { compareBases, parseVersion, type Version } from "../version/version.ts";
import { readNewestGenerations } from "./record.ts";
import type { Session } from "./session.ts";

export interface MergedRelease {
  component: Component;
  version: Version;
  /** The commit that brought it in, and that its tag belongs on. */
  commit: string;
  /** The versions merged with it that are too low. While there is one, it gets no tag. */
  outgrown: Outgrown[];
  /** The commits that its tag would hold, and that its notes were written without. */
  unlisted: string[];
}

/** A merged version that is lower than the commits in it ask for. */
export interface Outgrown {
  component: Component;
  version: Version;
  /** What they ask for. */
  kind: BumpKind;
  /** Those commits and change files, for the user. */
  causes: string[];
}

/** What is wrong with the releases at one commit. */
interface Review {
  outgrown: Outgrown[];
  untagged: Map<Component, UntaggedRelease>;
  bumps: Bump[];
}

/** A rebase commits all of a branch within this many seconds of each other. */
const REBASE_SECONDS = 2;

export async function findMergedReleases(session: Session): Promise<MergedRelease[]> {
  const { history } = session;
  const standings = await readStandings(history);
  const recognized = await findUntaggedReleases(history, standings);
  const untagged = await withProposedReleases(session, { standings, untagged: recognized });
  const landing = remembering((sha) => landingOf(history, sha));
  const review = remembering((commit) => reviewAt(session, commit));
  const early = await commitsBeforeWharf(session, [...untagged.values()].map(({ sha }) => sha));

  const releases: MergedRelease[] = [];
  for (const [component, { sha, version }] of untagged) {
    if (early.has(sha)) continue;
    const { commit, outgrown } = await placeTag(history, { component, sha }, { landing, review });
    const unlisted = await unlistedCommits(session, await review(commit), { component, version });
    releases.push({ component, version, commit, outgrown, unlisted });
  }
  return releases;
}

/**
 * Where a release's tag belongs, and what holds it back there. A release that was held back with
 * another is tagged where that one was corrected, so this may step on through several corrections.
 */
async function placeTag(
  history: History,
  { component, sha }: { component: Component; sha: string },
  { landing, review }: {
    landing(sha: string): Promise<string>;
    review(commit: string): Promise<Review>;
  },
): Promise<Pick<MergedRelease, "commit" | "outgrown">> {
  const commit = await landing(sha);
  const found = await review(commit);
  const outgrown: Outgrown[] = [];
  for (const other of found.outgrown) {
    const cameTogether = await landing(found.untagged.get(other.component)!.sha) === commit;
    if (cameTogether || other.component === component) outgrown.push(other);
  }
  const correction = await correctionOf(history, outgrown);
  if (correction === undefined || await landing(correction) === commit) return { commit, outgrown };
  return await placeTag(history, { component, sha: correction }, { landing, review });
}

/**
 * Squashed under another title, a release with no changelog looks like a version edited by hand.
 * It is a release if `wharf pr` proposed that version.
 */
async function withProposedReleases(
  session: Session,
  { standings, untagged }: Pick<Reading, "standings" | "untagged">,
): Promise<Map<Component, UntaggedRelease>> {
  const doubtful = [...standings].filter(([component, { change }]) =>
    change && !untagged.has(component) && !tagOf(session.history, component, change.version)
  );
  const proposed = doubtful.length > 0 ? await readNewestGenerations(session) : [];
  const releases = new Map(untagged);
  for (const [component, { change }] of doubtful) {
    const { sha, version } = change!;
    const wasProposed = proposed.some(({ versions }) =>
      versions.get(component.name) === version.text
    );
    if (wasProposed) releases.set(component, { sha, version, late: [] });
  }
  return releases;
}

/** Those of the commits that have no config of wharf's. Their releases are another tool's. */
export async function commitsBeforeWharf(
  { config, history: { repository: { prefix }, files } }: Session,
  commits: string[],
): Promise<Set<string>> {
  const file = config.sources[0]!;
  const distinct = [...new Set(commits)];
  const texts = await files.read(distinct.map((commit) => `${commit}:${prefix}${file}`));
  // A file such as pyproject.toml was there before its table for wharf was.
  const isOwnFile = /wharf|multicz/.test(baseName(file));
  const holdsConfig = (text: string) =>
    isOwnFile ? text.trim() !== "" : /\b(wharf|multicz)\b/.test(text);
  return new Set(distinct.filter((_, index) => !holdsConfig(texts[index]!)));
}

/** The merge, the squash, or the last of the commits that were rebased with the release commit. */
async function landingOf(history: History, sha: string): Promise<string> {
  const { top, head } = history.repository;
  const landing = await history.landingOf(sha);
  const [release] = await history.load([sha]);
  if (landing !== sha || !release!.isRelease || sha === head) return landing;

  const [stored] = await readCommits(top, ["--max-count=1", sha]);
  let last = stored!;
  for (const next of await readCommits(top, ["--first-parent", head!, `^${sha}`])) {
    const [read] = await history.load([next.sha]);
    if (next.parents.length > 1 || read!.isRelease || asksForBump(history, read!)) break;
    if (!editsNotesOf(history, release!, read!) && !wereRebasedTogether(last, next)) break;
    last = next;
  }
  return last.sha;
}

function asksForBump({ config: { project, components } }: History, commit: ReadCommit): boolean {
  return components.some((component) => kindAskedBy(project, component, commit) !== undefined);
}

function editsNotesOf({ config }: History, release: ReadCommit, { files }: ReadCommit): boolean {
  const changelogs = [config.project.root_changelog, ...config.components.map((c) => c.changelog)];
  const isNotes = (file: string) => changelogs.includes(file) && release.files.includes(file);
  return files.length > 0 && files.every(isNotes);
}

function wereRebasedTogether(first: StoredCommit, second: StoredCommit): boolean {
  const wasRewritten = ({ author, committer }: StoredCommit) =>
    author.email !== committer.email || author.date !== committer.date;
  const seconds = Math.abs(parseInt(second.committer.date) - parseInt(first.committer.date));
  return wasRewritten(first) && wasRewritten(second) && seconds <= REBASE_SECONDS &&
    first.committer.email === second.committer.email;
}

/** Plans again at the commit, and compares that with the versions that it holds. */
async function reviewAt(session: Session, commit: string): Promise<Review> {
  const { config, history, opening, options: { plugins } } = session;
  const request = { plugins, opening, at: commit, catchUp: true };
  const { plan, input } = await planWithInput(config, request);
  const { standings } = input;
  const untagged = await withProposedReleases(session, input);
  // An earlier run passed this release, and was stopped between two pushes of its tags.
  const isPartlyTagged = config.components.some((component) =>
    history.allTags(component).some(({ sha }) => sha === commit)
  );
  if (isPartlyTagged) return { outgrown: [], untagged, bumps: plan.bumps };

  const outgrown: Outgrown[] = [];
  for (const [component, { version }] of untagged) {
    const bump = plan.bumps.find((planned) => planned.component === component.name);
    if (!bump || compareBases(parseVersion(bump.next_version)!, version) <= 0) continue;
    // With no earlier tag the plan counts from the merged version, so any late fix raises it.
    const { floor, change } = standings.get(component)!;
    const merged = change?.before ? kindBetween(change.before, version) : "major";
    if (!floor && strongest(merged, bump.kind) === merged) continue;
    outgrown.push({ component, version, kind: bump.kind, causes: causesOf(bump) });
  }
  return { outgrown, untagged, bumps: plan.bumps };
}

/** A squash or a rebase puts a late commit before the release. Only the record tells it apart. */
async function unlistedCommits(
  session: Session,
  { untagged, bumps }: Review,
  { component, version }: { component: Component; version: Version },
): Promise<string[]> {
  const graph = await session.history.graph();
  const generation = (await readNewestGenerations(session))
    .find(({ versions, base }) =>
      versions.get(component.name) === version.text && graph.reaches(base)
    );
  if (!generation) return (untagged.get(component)?.late ?? []).map(describeCommit);
  const listed = bumps.find((bump) => bump.component === component.name)?.commits ?? [];
  return listed.filter(({ sha }) => !graph.isAncestor(sha, generation.base)).map(describeCommit);
}

/** The commit that raised the last of these versions, if all of them have been raised. */
async function correctionOf(history: History, outgrown: Outgrown[]): Promise<string | undefined> {
  if (outgrown.length === 0) return undefined;
  const changes = await findVersionChanges(history, outgrown);
  const corrections = outgrown.flatMap(({ component, version }) => {
    const change = changes.get(component);
    return change && compareBases(change.version, version) > 0 ? change.sha : [];
  });
  if (corrections.length < outgrown.length) return undefined;
  const graph = await history.graph();
  return corrections.reduce((a, b) => graph.isAncestor(a, b) ? b : a);
}

function remembering<T>(work: (sha: string) => Promise<T>): (sha: string) => Promise<T> {
  const results = new Map<string, Promise<T>>();
  return (sha) => {
    if (!results.has(sha)) results.set(sha, work(sha));
    return results.get(sha)!;
  };
}
