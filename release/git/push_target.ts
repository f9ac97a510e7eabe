// Where `git push` would send a branch. Git has no command that says so without the network.

import { notReady } from "../base/errors.ts";
import { destinationsOf, fullName, HEADS, isExcluded, shortName } from "./refspecs.ts";
import { git, splitLines } from "./run.ts";
import type { GitSettings } from "./settings.ts";

export interface PushTarget {
  remote: string;
  /** The remote's branch, in full; null on a detached HEAD. */
  branch: string | null;
}

/** The remote of a branch that tracks a local one. */
const THIS_REPOSITORY = ".";

/** The remote that `git push` would choose. `branch` is a full name, or null on a detached HEAD. */
export async function findPushRemote(
  top: string,
  branch: string | null,
  settings: GitSettings,
): Promise<string> {
  const chosen = [
    branchSetting(settings, branch, "pushRemote"),
    settings.get("remote.pushDefault"),
    branchSetting(settings, branch, "remote"),
  ].find((name) => name !== undefined && name !== THIS_REPOSITORY);
  if (chosen !== undefined) return chosen;
  const names = splitLines(await git(top, ["remote"]));
  const usual = names.length === 1 ? names[0] : names.find((name) => name === "origin");
  if (usual !== undefined) return usual;
  throw notReady(
    "there is no remote to push to",
    "add one with `git remote add origin URL`, or leave out --push",
  );
}

/**
 * Where git's settings leave the choice to the command line, it is the branch of the same name, as
 * for `git push REMOTE BRANCH`. Throws where they forbid that, and name no one branch in its place.
 */
export async function findPushTarget(
  top: string,
  branch: string | null,
  settings: GitSettings,
): Promise<PushTarget> {
  const remote = await findPushRemote(top, branch, settings);
  if (branch === null) return { remote, branch };
  const refspecs = settings.all(`remote.${remote}.push`);
  const destinations = destinationsOf(branch, refspecs);
  if (destinations.length > 0 || isExcluded(branch, refspecs)) {
    return { remote, branch: branchAmong(destinations, remote, branch) };
  }
  const mode = settings.get("push.default");
  const followsUpstream = (mode === "upstream" || mode === "tracking") &&
    remote === branchSetting(settings, branch, "remote") &&
    !settings.isOn(`remote.${remote}.mirror`);
  const upstream = branchSetting(settings, branch, "merge");
  return { remote, branch: followsUpstream && upstream ? fullName(upstream) : branch };
}

function branchAmong(destinations: string[], remote: string, branch: string): string {
  if (destinations.includes(branch)) return branch;
  const [first] = destinations;
  if (destinations.length === 1 && first!.startsWith(HEADS)) return first!;
  const where = destinations.join(" and ") || "nowhere";
  throw notReady(
    `remote.${remote}.push sends ${
      shortName(branch)
    } to ${where}, and a release must go to one branch`,
    "change that setting, or leave out --push and push by hand",
  );
}

function branchSetting(
  settings: GitSettings,
  branch: string | null,
  key: string,
): string | undefined {
  return branch === null ? undefined : settings.get(`branch.${shortName(branch)}.${key}`);
}
