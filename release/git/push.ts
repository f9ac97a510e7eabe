// Pushes a branch and tags, and finds out for certain how much of that the remote has.

import { ReleaseError } from "../base/errors.ts";
import type { ProcessResult } from "../base/process.ts";
import { type Arrival, askAt, type Shipment, type Update, updatesOf } from "./arrival.ts";
import { pushAddressesOf } from "./remote.ts";
import { gitFailure, tryGit } from "./run.ts";
import { type GitSettings, readSettings } from "./settings.ts";

export interface PushRequest extends Shipment {
  /** The most tags in one push. Without it, or with 0, one push takes them all. */
  tagsPerPush?: number;
  /** Asks the remote first, and sends only what it lacks. */
  resume?: boolean;
  signal: AbortSignal;
}

/** With "all", there is an error only if git reported one for a push that arrived all the same. */
export type PushOutcome =
  | Arrival & { arrived: "all"; error?: ReleaseError }
  | Arrival & { arrived: "some" | "none" | "unknown"; error: ReleaseError };

interface Failure {
  error: ReleaseError;
  /** The remote said no to everything in this push. */
  refused: boolean;
  lacksAtomic: boolean;
}

/**
 * Pushes all or none where the remote can, and else the branch and then the tags. Never forces, and
 * is safe to repeat.
 */
export async function pushRefs(top: string, request: PushRequest): Promise<PushOutcome> {
  const all = updatesOf(request);
  const names = all.map(({ destination }) => destination);
  const settings = await readSettings(top);
  const addresses = await pushAddressesOf(top, request.remote, settings);
  const before = request.resume ? await askAt(top, addresses, request) : undefined;
  if (before?.arrived === "all") return { ...before, arrived: "all" };
  if (before?.arrived === "unknown") {
    return { ...before, error: new ReleaseError("git_failed", before.report.join("\n")) };
  }

  const updates = all.filter(({ destination }) => before?.missing.includes(destination) ?? true);
  const command = pushCommand(request.remote, settings);
  const { failure, anySent } = await sendInOrder(top, command, updates, request, addresses.length);
  if (!failure) return { arrived: "all", found: names, missing: [], report: [] };

  const { error, refused } = failure;
  const isClearNo = refused && !anySent && addresses.length === 1 && before?.arrived !== "some";
  if (isClearNo) return { arrived: "none", found: [], missing: names, report: [], error };
  return { ...await askAt(top, addresses, request), error };
}

/** Stops at the first push that fails. */
async function sendInOrder(
  top: string,
  command: string[],
  updates: Update[],
  request: PushRequest,
  addressCount: number,
): Promise<{ failure?: Failure; anySent: boolean }> {
  const branch = updates.filter((update) => update === request.branch);
  const tags = updates.filter((update) => update !== request.branch);
  const [firstTags = [], ...laterTags] = inBatches(tags, request.tagsPerPush || tags.length);

  async function sendEach(pushes: Update[][], flags: string[]) {
    let anySent = false;
    for (const batch of pushes.filter((batch) => batch.length > 0)) {
      const failure = await send(top, [...command, ...flags], batch, request, addressCount);
      if (failure) return { failure, anySent };
      anySent = true;
    }
    return { anySent };
  }
  const outcome = await sendEach([[...branch, ...firstTags], ...laterTags], ["--atomic"]);
  if (!outcome.failure?.lacksAtomic) return outcome;
  // The branch goes first: it is what a remote most often refuses, and then no tag may be there.
  return await sendEach([branch, firstTags, ...laterTags], []);
}

function inBatches<T>(items: T[], size: number): T[][] {
  const batches: T[][] = [];
  for (let start = 0; start < items.length; start += size) {
    batches.push(items.slice(start, start + size));
  }
  return batches;
}

/** Overrides the settings under which git would send more than we name, or less. */
function pushCommand(remote: string, settings: GitSettings): string[] {
  const isMirror = settings.isOn(`remote.${remote}.mirror`);
  const submodules = settings.get("push.recurseSubmodules");
  return [
    ...(isMirror ? ["-c", `remote.${remote}.mirror=false`] : []),
    "push",
    "--porcelain",
    "--no-follow-tags",
    // With "only", git pushes the submodules and not this repository, and reports success.
    ...(submodules === "only" ? ["--recurse-submodules=check"] : []),
  ];
}

async function send(
  top: string,
  command: string[],
  batch: Update[],
  { remote, signal }: PushRequest,
  addressCount: number,
): Promise<Failure | undefined> {
  const failed = (error: ReleaseError) => ({ error, refused: false, lacksAtomic: false });
  if (signal.aborted) return failed(new ReleaseError("interrupted", "interrupted"));
  const refspecs = batch.map(({ source, destination }) => `${source}:${destination}`);
  const result = await tryGit(top, [...command, "--", remote, ...refspecs], { signal })
    .catch((error: ReleaseError) => error);
  if (result instanceof ReleaseError) return failed(result);
  const accepted = acceptedRefs(result);
  if (result.code === 0) {
    // A server's hook can take a push and put it somewhere else, such as in a review.
    const unconfirmed = batch.find(({ destination }) =>
      accepted.filter((name) => name === destination).length < addressCount
    );
    return unconfirmed &&
      failed(new ReleaseError("git_failed", `git push did not update ${unconfirmed.destination}`));
  }
  return {
    error: gitFailure(["push"], result),
    refused: hasRejectedRef(result) && accepted.length === 0,
    lacksAtomic: lacksAtomicPushes(result),
  };
}

/** Whether a push failed because the remote has no atomic pushes. */
export function lacksAtomicPushes(result: ProcessResult): boolean {
  // Git's message is translated, but names the flag in every language.
  return !hasRejectedRef(result) && result.stderr.includes("--atomic");
}

function hasRejectedRef({ stdout }: ProcessResult): boolean {
  return /^!\t.*rejected\]/m.test(stdout);
}

/** The destinations that `git push --porcelain` reports as updated or up to date, at each address. */
function acceptedRefs({ stdout }: ProcessResult): string[] {
  return [...stdout.matchAll(/^[ *+=]\t[^\t:]*:([^\t]+)\t/gm)].map(([, name]) => name!);
}
