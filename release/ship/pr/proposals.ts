// Which release goes on which branch.

import { checkViolations } from "../../apply/preflight.ts";
import { ReleaseError } from "../../base/errors.ts";
import { fillTemplate } from "../../base/template.ts";
import { tagName } from "../../config/lookup.ts";
import type { Config } from "../../config/types.ts";
import type { Opening } from "../../git/opening.ts";
import { planWithInput } from "../../operations/plan_release.ts";
import type { Plan, Reason } from "../../plan/types.ts";
import type { Reading } from "../../read/plan_input.ts";
import { compareBases, parseVersion } from "../../version/version.ts";
import type { MergedRelease } from "../merged.ts";
import type { PullRequestOptions } from "../types.ts";

export interface Proposal {
  branch: string;
  plan: Plan;
  /** Why the branch is to be left alone for now. */
  reasonToWait?: string;
}

const DEFAULT_BRANCH = "wharf/release/{base}";
/** Between the release branch's name and a component's. A slash would clash with the branch. */
export const COMPONENT_MARK = "--";

export function releaseBranchName({ project }: Config, base: string): string {
  return fillTemplate(project.pull_request_branch ?? DEFAULT_BRANCH, { base });
}

/** `config` is rooted in a clean checkout of the base branch. */
export async function findProposals(
  config: Config,
  options: PullRequestOptions,
  { base, head, merged, opening }: {
    base: string;
    head: string;
    merged: MergedRelease[];
    opening: Opening;
  },
): Promise<{ proposals: Proposal[]; plan: Plan; reading: Reading }> {
  const branch = releaseBranchName(config, base);
  const { pre, finalize, plugins, onProgress } = options;
  const outgrown = merged.flatMap((release) => release.outgrown);
  const force = [...options.force ?? []];
  // A merged release that gets no tag is planned again, from the version before it.
  const again = outgrown.length > 0 ? { catchUp: true, at: head } : {};
  const request = { pre, finalize, force, plugins, onProgress, opening, ...again };
  const planFor = (components?: string[]) => planWithInput(config, { ...request, components });

  let whole = await planFor();
  // With no earlier tag to count from, a commit that came before the release can go unseen.
  const unseen = outgrown.filter(({ component, version }) => {
    const bump = whole.plan.bumps.find((planned) => planned.component === component.name);
    return !bump || compareBases(parseVersion(bump.next_version)!, version) <= 0;
  });
  force.push(...unseen.map(({ component, kind }) => ({ component: component.name, kind })));
  if (unseen.length > 0) whole = await planFor();
  const { plan, input: reading } = whole;
  checkViolations(plan);

  const awaitingTags = merged.filter((release) => release.outgrown.length === 0);
  if (!config.project.pull_request_per_component) {
    const reasonToWait = describeWait(config, awaitingTags);
    const isPending = plan.bumps.length > 0 || reasonToWait !== undefined;
    return { proposals: isPending ? [{ branch, plan, reasonToWait }] : [], plan, reading };
  }

  const proposals: Proposal[] = [];
  for (const group of groupsOf(plan, merged)) {
    const own = awaitingTags.filter(({ component }) => group.includes(component.name));
    proposals.push({
      branch: branch + COMPONENT_MARK + group[0]!.replace(/[^\w-]+/g, "-").replace(/^-|-$/g, ""),
      plan: (await planFor(group)).plan,
      reasonToWait: describeWait(config, own),
    });
  }
  checkBranchesDiffer(proposals);
  return { proposals, plan, reading };
}

function describeWait({ project }: Config, releases: MergedRelease[]): string | undefined {
  if (releases.length === 0) return undefined;
  const tags = releases.map(({ component, version }) => tagName(project, component, version.text));
  return `a merged release has no tag yet (${[...new Set(tags)].join(", ")}); ` +
    "run `wharf publish` first";
}

/**
 * The components that get a request each. A `fixed` or `linked` group has one for all its members.
 * A component that is released only because of another gets its request once that other is out.
 */
function groupsOf({ config, bumps }: Plan, merged: MergedRelease[]): string[][] {
  const untagged = new Set(merged.map(({ component }) => component.name));
  const pending = new Set(bumps.map(({ component }) => component));
  const { fixed = [], linked = [] } = config.project;
  const groups = new Map<string, string[]>();
  for (const bump of bumps) {
    if (!bump.reasons.some((reason) => isOwnCause(reason, pending))) continue;
    const group = [...fixed, ...linked].find((members) => members.includes(bump.component));
    const members = group ?? [bump.component];
    // What was held back only for another's sake is in the base branch as it should be.
    const isHeldBack = members.every((name) => untagged.has(name) || !pending.has(name)) &&
      merged.some(({ component, outgrown }) =>
        component.name === bump.component && outgrown.length > 0 &&
        outgrown.every((other) => !members.includes(other.component.name))
      );
    if (!isHeldBack) groups.set(members[0]!, members);
  }
  return [...groups.values()];
}

/** Whether a reason would release its component without the other `pending` ones. */
function isOwnCause(reason: Reason, pending: Set<string>): boolean {
  switch (reason.kind) {
    case "commit":
    case "non_conventional":
    case "change_file":
    case "dependency_update":
    case "release_as":
    case "manual":
      return true;
    case "trigger":
    case "dependency":
    case "mirror":
      return !pending.has(reason.upstream);
    // These only shape a release that something else has caused.
    case "fixed":
    case "linked":
    case "setting":
    case "written_version":
    case "zero_major":
    case "zero_feature":
    case "max_bump":
    case "range":
    case "revert":
    case "removal":
      return false;
  }
}

function checkBranchesDiffer(proposals: Proposal[]): void {
  for (const [branch, alike] of Map.groupBy(proposals, ({ branch }) => branch)) {
    if (alike.length === 1) continue;
    const names = alike.map(({ plan }) => plan.bumps[0]!.component).join(" and ");
    throw new ReleaseError("config_invalid", `${names} would share the branch ${branch}`, {
      remedy: "rename one of these components",
    });
  }
}
