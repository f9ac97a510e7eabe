// Finds where a release will be pushed, and checks it against the tags that are there.

import { listed, ReleaseError } from "../base/errors.ts";
import { componentNamed, tagAffixes } from "../config/lookup.ts";
import type { Config } from "../config/types.ts";
import { readGraph } from "../git/graph.ts";
import { findPushTarget, type PushTarget } from "../git/push_target.ts";
import { TAGS } from "../git/refspecs.ts";
import { pushAddressesOf, readRemoteRefs } from "../git/remote.ts";
import type { Repository } from "../git/repository.ts";
import type { GitSettings } from "../git/settings.ts";
import type { Bump, Plan } from "../plan/types.ts";
import { compareVersions, parseVersion } from "../version/version.ts";
import { checkTagsFree } from "./preflight.ts";
import type { ApplyOptions } from "./types.ts";

/** GitHub starts no workflow, and sends no webhook, for the tags of a push that has more. */
export const MOST_TAGS_WITH_EVENTS = 3;

/** A dry run does not ask the remote. */
export async function preparePush(
  plan: Plan,
  { repository, branch, tags, settings }: {
    repository: Repository;
    branch: string | null;
    tags: string[];
    settings: GitSettings;
  },
  { dryRun, signal }: ApplyOptions,
): Promise<{ target: PushTarget; warnings: string[] }> {
  const target = await findPushTarget(repository.top, branch, settings);
  if (!dryRun && tags.length > 0) {
    const addresses = await pushAddressesOf(repository.top, target.remote, settings);
    const refs = await readRemoteRefs(repository.top, addresses, signal);
    const remoteTags = new Map(
      [...refs].filter(([ref]) => ref.startsWith(TAGS))
        .map(([ref, commit]) => [ref.slice(TAGS.length), commit]),
    );
    checkTagsFree(tags, remoteTags.keys(), "on the remote");
    await checkTagsFetched(plan, repository, remoteTags);
  }
  const mayStartNoWorkflow = tags.length > MOST_TAGS_WITH_EVENTS &&
    plan.config.project.tags_per_push === undefined;
  const warning =
    `${tags.length} tags go in one push, and GitHub starts no workflow for the tags ` +
    `of a push with more than ${MOST_TAGS_WITH_EVENTS}; set project.tags_per_push = ` +
    `${MOST_TAGS_WITH_EVENTS} to push them in turn, or 0 to keep the one push`;
  return { target, warnings: mayStartNoWorkflow ? [warning] : [] };
}

/** A clone made with `--no-tags` plans from an older version than the one that was last released. */
async function checkTagsFetched(
  plan: Plan,
  { top, head, tags }: Repository,
  remoteTags: Map<string, string>,
): Promise<void> {
  const unfetched = [...remoteTags].filter(([name]) => !tags.has(name));
  const tests = plan.bumps.map((bump) => laterTagTest(plan.config, bump));
  const newer = unfetched.filter(([name]) => tests.some((isLater) => isLater(name)));
  if (newer.length === 0) return;
  // Those on other branches, such as the next major version's, change nothing here.
  const history = await readGraph(top, head);
  const missed = newer.filter(([, commit]) => history.positionOf(commit) !== undefined);
  if (missed.length === 0) return;
  throw new ReleaseError(
    "stale_plan",
    `the remote has releases of this branch whose tags were not fetched:${
      listed(missed.map(([name]) => name))
    }`,
    { remedy: "run `git fetch --tags`, and plan again" },
  );
}

/** Tells the tags of a later version than the one that a bump starts from. */
function laterTagTest(config: Config, bump: Bump): (tag: string) => boolean {
  const component = componentNamed(config, bump.component);
  const [prefix, suffix] = tagAffixes(config.project, component);
  const current = parseVersion(bump.current_version)!;
  return (tag) => {
    if (!tag.startsWith(prefix) || !tag.endsWith(suffix)) return false;
    const version = parseVersion(tag.slice(prefix.length, tag.length - suffix.length));
    return version !== undefined && compareVersions(version, current, component.version_scheme) > 0;
  };
}
