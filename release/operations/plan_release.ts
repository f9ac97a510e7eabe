import { withPreMode } from "../changes/files/pre_mode.ts";
import type { Config } from "../config/types.ts";
import { statOnDisk } from "../files/disk.ts";
import type { Opening } from "../git/opening.ts";
import { History } from "../history/history.ts";
import { journalPath } from "../journal/journal.ts";
import { computePlan } from "../plan/compute.ts";
import { checkRequest } from "../plan/request.ts";
import type { Plan, PlanRequest } from "../plan/types.ts";
import { affectsOf } from "../plugins/registry.ts";
import { runPlanHooks } from "../plugins/run.ts";
import { checkBumps } from "../read/bump_checks.ts";
import { warningsOf } from "../read/doubts.ts";
import { type Reading, readPlanInput } from "../read/plan_input.ts";
import { readLinkBase } from "../read/repository_url.ts";
import { requestWarnings } from "../read/requests.ts";
import { checkTagsOfHead, pinCommittedReleases } from "./catch_up.ts";
import type { ReadOptions } from "./options.ts";
import { snapshotViolations } from "./snapshot_guard.ts";

/** Options for {@linkcode planRelease}. */
export interface PlanOptions extends PlanRequest, ReadOptions {
  /** Count every component's commits from this ref, and not from its last tag. */
  since?: string;
}

/**
 * Works out the next release. It changes nothing.
 *
 * @example Print what would be released
 * ```ts
 * import { loadConfig, planRelease } from "@wharf/wharf/release";
 *
 * const plan = await planRelease(loadConfig(), { pre: "rc" });
 * for (const bump of plan.bumps) console.log(bump.component, bump.next_version);
 * ```
 */
export async function planRelease(config: Config, options: PlanOptions = {}): Promise<Plan> {
  return (await planWithInput(config, options)).plan;
}

/** What other operations ask of a plan, besides what programs may. */
interface InnerOptions {
  /** Plan a release that is committed and has no tag again, at its committed version. */
  catchUp?: boolean;
  /** Plan at this commit, by its full id, in place of HEAD and the working tree. */
  at?: string;
  /** Whether the release is to be tagged, and to be committed. */
  tag?: boolean;
  commit?: boolean;
  opening?: Opening;
}

/** The plan, and what it was made from. */
export async function planWithInput(
  config: Config,
  options: PlanOptions & InnerOptions,
): Promise<{ plan: Plan; input: Reading }> {
  checkRequest(config, options);
  const history = await History.open(config, {
    ...options,
    affects: affectsOf(config, options.plugins),
  });
  const input = await readPlanInput(history, options);
  const request = withPreMode(options, input.changeFiles?.preMode, config.project);
  let computed = computePlan(input, request);
  if (options.catchUp && pinCommittedReleases(input, computed.bumps)) {
    computed = computePlan(input, request);
  }

  const plan: Plan = {
    config,
    head: history.repository.head,
    ...computed,
    violations: [],
    advice: [],
    repository_url: await readLinkBase(config),
  };
  if (input.changeFiles) plan.change_files = input.changeFiles.files;
  if (config.project.changelog_credits) {
    await (await import("../read/credits.ts")).addCredits(history, plan.bumps);
  }
  plan.warnings.push(
    ...input.changeFiles?.warnings ?? [],
    ...warningsOf(input.doubts),
    ...warningsAbout(plan, history),
    ...await requestWarnings(history, input.standings),
  );
  const tagsHeadAsItIs = options.tag && !options.commit && !options.force?.length;
  if (tagsHeadAsItIs) plan.warnings.push(...checkTagsOfHead(plan, input));

  if (config.project.deprecation_window !== undefined) {
    plan.violations = await (await import("./deprecations.ts")).checkWindow(plan.bumps, history);
  }
  // These checks read the working tree.
  if (!history.isPast) {
    plan.violations.push(
      ...checkBumps(history, plan.bumps),
      ...snapshotViolations(input.standings),
    );
  }
  await runPlanHooks(plan, history, options.plugins);
  return { plan, input };
}

function* warningsAbout({ config, repository_url }: Plan, history: History): Iterable<string> {
  if (config.project.changelog_links && repository_url === null) {
    yield "changelog_links has no address to link to: set project.repository_url, or an origin remote";
  }
  if (statOnDisk(journalPath(history.repository))) {
    yield "a release is under way or was interrupted; `wharf bump` finishes or undoes it";
  }
}
