import { checkOptions, checkViolations } from "../apply/preflight.ts";
import { type Prepared, prepareRelease } from "../apply/prepare.ts";
import { recoverRelease } from "../apply/recover.ts";
import { carryOut } from "../apply/transaction.ts";
import type { ApplyOptions, Release } from "../apply/types.ts";
import { ReleaseError } from "../base/errors.ts";
import type { Config } from "../config/types.ts";
import { withHooksInMind, withoutRefreshedLocks } from "../edits/stale_locks.ts";
import { locateRepository, readRefs } from "../git/repository.ts";
import { lockRepository } from "../journal/lock.ts";
import { checkRequest } from "../plan/request.ts";
import type { Plan, PlanRequest } from "../plan/types.ts";
import { findStaleCopies } from "../read/stale_copies.ts";
import type { ReadOptions } from "./options.ts";
import { planWithInput } from "./plan_release.ts";

/** Options for {@linkcode bump}. */
export interface BumpOptions extends PlanRequest, ReadOptions, ApplyOptions {}

/**
 * Plans a release and carries it out, whole or not at all, as `wharf bump` does.
 *
 * @example Try a release; without `dryRun`, it is made
 * ```ts
 * import { bump, loadConfig } from "@wharf/wharf/release";
 *
 * const { bumps, files } = await bump(loadConfig(), { tag: true, dryRun: true });
 * console.log(bumps.map(({ tag }) => tag), files);
 * ```
 *
 * @throws {ReleaseError} After undoing all that it did, unless the code is `release_unfinished`.
 */
export async function bump(config: Config, options: BumpOptions = {}): Promise<Release> {
  checkRequest(config, options);
  const { tag, pre, finalize, force } = options;
  // A plain `bump --tag` also tags a release that was committed without its tags.
  const catchUp = tag && pre === undefined && !finalize && !force?.length;
  return await release(
    config,
    async () => (await planWithInput(config, { ...options, catchUp })).plan,
    options,
  );
}

/**
 * Carries out a plan, whole or not at all. HEAD must be where it was when the plan was made.
 *
 * @example Look before releasing
 * ```ts
 * import { applyRelease, loadConfig, planRelease } from "@wharf/wharf/release";
 *
 * const plan = await planRelease(loadConfig());
 * if (plan.bumps.every(({ kind }) => kind !== "major")) {
 *   await applyRelease(plan, { tag: true, dryRun: true }); // without dryRun, it releases
 * }
 * ```
 *
 * @throws {ReleaseError} After undoing all that it did, unless the code is `release_unfinished`.
 */
export function applyRelease(plan: Plan, options: ApplyOptions = {}): Promise<Release> {
  return release(plan.config, () => Promise.resolve(plan), options);
}

async function release(
  config: Config,
  makePlan: () => Promise<Plan>,
  options: ApplyOptions,
): Promise<Release> {
  checkOptions(options);
  const location = await locateRepository(config.root);
  using _lock = options.dryRun ? undefined : lockRepository(location);
  const recovery = options.dryRun ? undefined : await recoverRelease(location, options);
  if (recovery?.finished) return recovery.finished;

  const { plan, prepared } = await unlessInterrupted(options.signal, async () => {
    const plan = await makePlan();
    checkViolations(plan);
    if (plan.bumps.length === 0) return { plan };
    const repository = { ...location, ...await readRefs(location.top) };
    const prepared = await prepareRelease(plan, repository, options);
    const stale = await findStaleCopies(config, plan.bumps);
    prepared.warnings.push(...stale.map(({ message }) => message));
    return { plan, prepared };
  });
  const outcome = await outcomeOf(prepared, options);
  const warnings = [...recovery?.warnings ?? [], ...plan.warnings, ...outcome.warnings];
  return { ...outcome, warnings, violations: plan.violations };
}

async function outcomeOf(prepared: Prepared | undefined, options: ApplyOptions): Promise<Release> {
  if (!prepared) return emptyRelease();
  const { bumps, repository, staleLocks } = prepared;
  if (!options.dryRun) {
    const made = await carryOut(prepared, options);
    return { ...made, warnings: withoutRefreshedLocks(made.warnings, staleLocks, repository.top) };
  }
  const files = prepared.files.filter(({ changed }) => changed).map(({ path }) => path);
  return { ...emptyRelease(), bumps, files, warnings: withHooksInMind(prepared) };
}

function emptyRelease(): Release {
  return {
    bumps: [],
    changelogs: [],
    files: [],
    commit: null,
    tags: [],
    signed: { commit: false, tags: false },
    pushed: false,
    resumed: false,
    warnings: [],
    violations: [],
  };
}

/** For work that changes nothing, and so need not be waited for. */
async function unlessInterrupted<T>(
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const { promise: interrupted, reject } = Promise.withResolvers<never>();
  const stop = () => reject(new ReleaseError("interrupted", "interrupted; nothing was changed"));
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    return await Promise.race([interrupted, work()]);
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
