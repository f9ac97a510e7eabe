// Brings one release branch on the remote up to date.

import { ReleaseError } from "../../base/errors.ts";
import { fetchRefs, type LeasedUpdate, missingAmong, pushWithLeases } from "../../git/lease.ts";
import { HEADS } from "../../git/refspecs.ts";
import { isAncestor } from "../../git/repository.ts";
import type { TemporaryCheckout } from "../../git/temporary_checkout.ts";
import { changesBetween, touchedBlob } from "../../git/transplant.ts";
import { shortSha } from "../../history/commit.ts";
import type { Plan } from "../../plan/types.ts";
import { RECORDS, rereadRemote, type Session } from "../session.ts";
import { carryWork } from "./carry.ts";
import { contributionsAsOne, Obstacle, readEditedBranch } from "./contributions.ts";
import { generate, versionsOf } from "./generate.ts";
import { type Generation, readGenerations, writeRecord } from "../record.ts";

/** What the refreshes of one run share. */
export interface Workshop {
  session: Session;
  checkout: TemporaryCheckout;
  /** Whether the base branch has had this release, or a later one. */
  isMerged(component: string, version: string): boolean;
}

/** A release branch as the remote has it. */
interface Existing {
  tip: string;
  head: string;
  generations: Generation[];
}

/** How often a refresh starts again because somebody pushed to the branch meanwhile. */
const ATTEMPTS = 3;

/** Returns the branch's last commit, which after a dry run the remote does not have. */
export async function refreshBranch(
  workshop: Workshop,
  name: string,
  plan: Plan,
): Promise<{ tip: string; hasChanged: boolean }> {
  const { session } = workshop;
  for (let attempt = 1;; attempt++) {
    const existing = await readBranch(session, name);
    if (existing && await isUpToDate(session, existing, plan)) {
      return { tip: existing.tip, hasChanged: false };
    }
    const { tip, updates } = await rebuild(workshop, { name, plan, existing });
    if (session.options.dryRun) return { tip, hasChanged: true };

    session.options.onProgress?.(`pushing ${name}`);
    const complaint = await pushWithLeases(session.connection, updates);
    if (!complaint) return { tip, hasChanged: true };
    await rereadRemote(session);
    const now = (ref: string) => session.remoteRefs.get(ref);
    if (updates.every(({ ref, commit }) => now(ref) === commit)) return { tip, hasChanged: true };
    const hasMoved = updates.some(({ ref, expected }) => now(ref) !== expected);
    if (hasMoved && attempt < ATTEMPTS) continue;
    throw new ReleaseError("git_failed", `cannot push ${name}: ${complaint.message}`, {
      remedy: hasMoved
        ? "somebody keeps pushing to it; nothing of theirs is lost, so run `wharf pr` again"
        : `git's credentials must allow a forced push to ${name} and to ${RECORDS}${name}; ` +
          "on GitHub that takes the permission `contents: write`",
    });
  }
}

async function readBranch(session: Session, name: string): Promise<Existing | undefined> {
  const { top, head, connection } = session;
  const refs = [HEADS + name, RECORDS + name];
  const current = () => refs.map((ref) => session.remoteRefs.get(ref));
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const [tip, record] = current();
    if (tip === undefined) return undefined;
    if (record === undefined) break;
    const isHere = async () => (await missingAmong(top, [tip, record])).size === 0;
    const wasHere = await isHere();
    if (!wasHere) await fetchRefs(connection, refs);
    if (wasHere || await isHere()) {
      const generations = await readGenerations(top, record, head);
      if (generations.length === 0) break;
      return { tip, head, generations };
    }
    // It was replaced between the question and the fetch.
    await rereadRemote(session);
  }
  throw new ReleaseError(
    "release_branch_edited",
    `the remote has a branch ${name}, and no record in ${RECORDS}${name} that wharf made it`,
    { remedy: "rename or delete that branch, or choose another with project.pull_request_branch" },
  );
}

/** Goes by what the release commit was made from, since making it again would change its date. */
async function isUpToDate(
  { top, head }: Session,
  { tip, generations: [newest] }: Existing,
  plan: Plan,
): Promise<boolean> {
  const { base, versions } = newest!;
  const planned = versionsOf(plan);
  const hasPlannedVersions = versions.size === planned.size &&
    [...planned].every(([component, version]) => versions.get(component) === version);
  return base === head && hasPlannedVersions && tip !== head && await isAncestor(top, head, tip);
}

async function rebuild(
  workshop: Workshop,
  { name, plan, existing }: { name: string; plan: Plan; existing: Existing | undefined },
): Promise<{ tip: string; updates: LeasedUpdate[] }> {
  const { session, checkout } = workshop;
  const { top, remoteRefs } = session;
  const generation = await generate(session, checkout, plan);
  const updates: LeasedUpdate[] = [];
  const update = (ref: string, commit: string) =>
    updates.push({ ref, commit, expected: remoteRefs.get(ref) });

  let tip = generation.commit;
  const isSpent = existing !== undefined && await hasServed(workshop, existing);
  const isEdited = existing?.generations.every(({ commit }) => commit !== existing.tip);
  if (existing && isEdited && !isSpent) {
    const branch = await readEditedBranch(top, existing);
    tip = await carryWork(session, checkout, { name, branch, regenerated: tip });
  } else if (existing && isEdited && !await isAllMerged(workshop, existing)) {
    const copy = `${name}-kept-${shortSha(existing.tip)}`;
    if (!remoteRefs.has(HEADS + copy)) update(HEADS + copy, existing.tip);
    session.warnings.push(
      `the release on ${name} is out, but the base branch may lack changes that people made ` +
        `there; they are kept in the branch ${copy}`,
    );
  }
  const previous = existing && !isSpent ? remoteRefs.get(RECORDS + name) : undefined;
  update(HEADS + name, tip);
  update(RECORDS + name, await writeRecord(top, generation, previous));
  return { tip, updates };
}

/** Whether the branch is left over from a release that is merged. */
async function hasServed(
  { session: { top }, isMerged }: Workshop,
  { tip, head, generations: [newest] }: Existing,
): Promise<boolean> {
  const areAllMerged = [...newest!.versions].every(([name, version]) => isMerged(name, version));
  return areAllMerged || await isAncestor(top, tip, head);
}

/** Whether the base branch has had each file as people left it. A squash leaves no other trace. */
async function isAllMerged(
  { session: { top }, checkout }: Workshop,
  existing: Existing,
): Promise<boolean> {
  const { tip, head } = existing;
  if (await isAncestor(top, tip, head)) return true;
  const branch = await readEditedBranch(top, existing);
  try {
    const { from } = await contributionsAsOne(checkout, branch, head);
    for (const { before, after } of await changesBetween(top, from, tip)) {
      if (!await touchedBlob(top, after ?? before!, { from: branch.fork, to: head })) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof Obstacle) return false;
    throw error;
  }
}
