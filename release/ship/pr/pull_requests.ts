// `wharf pr`: one branch and one request for each pending release, and none for any other.

import type { ReleaseError } from "../../base/errors.ts";
import type { Config } from "../../config/types.ts";
import type { PullRequest } from "../../forge/forge.ts";
import { startOpening } from "../../git/opening.ts";
import { HEADS } from "../../git/refspecs.ts";
import { checkOutTemporarily } from "../../git/temporary_checkout.ts";
import { checkRequest } from "../../plan/request.ts";
import type { Reading } from "../../read/plan_input.ts";
import { compareVersions, parseVersion } from "../../version/version.ts";
import { findMergedReleases, type MergedRelease } from "../merged.ts";
import { asFailure, openSession, RECORDS, type Session } from "../session.ts";
import type { PullRequestOptions, PullRequestReport, ReleasePullRequest } from "../types.ts";
import { UnfinishedError } from "../unfinished.ts";
import { findBase } from "./base.ts";
import { refreshBranch, type Workshop } from "./branch.ts";
import { rootIn } from "./generate.ts";
import { COMPONENT_MARK, findProposals, type Proposal, releaseBranchName } from "./proposals.ts";
import { describeBranch } from "./text.ts";

type Outcome = Partial<ReleasePullRequest> & Pick<ReleasePullRequest, "action">;

export async function refreshPullRequests(
  config: Config,
  options: PullRequestOptions,
): Promise<PullRequestReport> {
  checkRequest(config, options);
  const session = await openSession(config, options);
  const forge = session.forge();
  const { name: base, hasMovedOn } = await findBase(session, options.base);
  const open = await openRequests(session, base);
  const report: PullRequestReport = { base, pull_requests: [], warnings: [], violations: [] };
  const failures: ReleaseError[] = [];

  async function settle(branch: string, work: (request?: PullRequest) => Promise<Outcome>) {
    const request = open.get(branch);
    const outcome = await work(request).catch((error): Outcome => {
      failures.push(asFailure(session, error));
      return { action: "failed", reason: failures.at(-1)!.message };
    });
    report.pull_requests.push({ ...asItStands(session, branch, request), ...outcome });
  }

  if (hasMovedOn) {
    // A slow job must not put an older release over a newer one, or offer one that is merged.
    const reason = `${base} has moved on from this commit; run \`wharf pr\` on its newest one`;
    const branch = releaseBranchName(config, base);
    report.pull_requests.push({ ...asItStands(session, branch, open.get(branch)), reason });
    return report;
  }

  await using checkout = await checkOutTemporarily(session.top, session.head);
  const merged = await findMergedReleases(session);
  const inCheckout = { ...config, root: rootIn(checkout, session) };
  const { proposals, plan, reading } = await findProposals(inCheckout, options, {
    base,
    head: session.head,
    merged,
    opening: { ...session.opening, opened: startOpening(inCheckout.root).opened },
  });
  const workshop = { session, checkout, isMerged: mergeTest(reading, merged) };

  for (const proposal of proposals) {
    await settle(proposal.branch, (request) => propose(workshop, proposal, { base, request }));
  }
  for (const [branch, request] of open) {
    if (proposals.some((proposal) => proposal.branch === branch)) continue;
    // The branch stays, with whatever people have put on it.
    await settle(branch, async () => {
      if (!options.dryRun) await forge.closePullRequest(request);
      return { action: "closed" };
    });
  }

  report.warnings = [...new Set([...plan.warnings, ...session.warnings])];
  report.violations = plan.violations;
  if (failures.length > 0) throw new UnfinishedError(failures, report);
  return report;
}

/** The open requests from branches that wharf made for this base, by branch. */
async function openRequests(session: Session, base: string): Promise<Map<string, PullRequest>> {
  const name = releaseBranchName(session.config, base);
  const ours = (await session.forge().listPullRequests(name, base)).filter(({ branch }) =>
    (branch === name || branch.startsWith(name + COMPONENT_MARK)) &&
    session.remoteRefs.has(RECORDS + branch)
  );
  return new Map(ours.map((request) => [request.branch, request]));
}

function asItStands(
  { remoteRefs }: Session,
  branch: string,
  request: PullRequest | undefined,
): ReleasePullRequest {
  return {
    action: "waiting",
    reason: null,
    branch,
    commit: remoteRefs.get(HEADS + branch) ?? null,
    number: request?.number ?? null,
    url: request?.url ?? null,
    title: request?.title ?? null,
    releases: [],
  };
}

async function propose(
  workshop: Workshop,
  { branch, plan, reasonToWait }: Proposal,
  { base, request }: { base: string; request: PullRequest | undefined },
): Promise<Outcome> {
  if (reasonToWait) return { action: "waiting", reason: reasonToWait };
  const { session } = workshop;
  const forge = session.forge();
  const { tip, hasChanged } = await refreshBranch(workshop, branch, plan);
  const { text, releases } = await describeBranch(session, plan, tip);

  let action: Outcome["action"] = "opened";
  if (request) action = hasChanged || !forge.hasText(request, text) ? "updated" : "unchanged";
  if (session.options.dryRun) {
    return { action, releases, title: text.title, commit: hasChanged ? null : tip };
  }
  const { number, url, title } = request
    ? await forge.updatePullRequest(request, text)
    : await forge.openPullRequest(branch, base, text);
  return { action, releases, title, number, url, commit: tip };
}

function mergeTest({ standings }: Reading, merged: MergedRelease[]): Workshop["isMerged"] {
  return (name, text) => {
    const [component, standing] = [...standings].find(([known]) => known.name === name) ?? [];
    const version = parseVersion(text, component?.version_scheme);
    // A component that the config no longer has holds nothing up.
    if (!standing || !version) return true;
    const untagged = merged.find((release) => release.component.name === name);
    return [standing.tag?.version, untagged?.version].some((released) =>
      released !== undefined && compareVersions(released, version, component!.version_scheme) >= 0
    );
  };
}
