// Asks of a miss whether it was a person's decision that nothing before the release could show.
// It stays a miss. The answer is counted apart.

import { baseName } from "../../release/base/paths.ts";
import type { Config } from "../../release/config/types.ts";
import { isLockFile } from "../../release/ecosystems/all.ts";
import { git, splitLines } from "../../release/git/run.ts";
import { planWithInput } from "../../release/operations/plan_release.ts";
import { type Plan, planRelease, type PlanRequest } from "../../release/mod.ts";
import type { ScratchClone } from "./clone.ts";
import { compare } from "./compare.ts";
import { firstConfig } from "./first_config.ts";
import type { RealRelease } from "./truth.ts";

const SNAPSHOT_TAG = /(?<![\d.])0\.0\.0-/;
const LABEL = /\d\.\d+\.\d+[-.]?([a-z]+)/i;
const NOTES = /^(changelog|changes|history)|\.md$/i;

interface Miss {
  release: RealRelease;
  missed: string[];
  /** Undefined where `init` failed. */
  config: Config | undefined;
}

/** What the decision was. Each answer but the first is shown by a plan that is right. */
export async function decisionBehind(clone: ScratchClone, miss: Miss): Promise<string | undefined> {
  const { release, missed, config } = miss;
  if (missed.every((name) => SNAPSHOT_TAG.test(name))) return "a snapshot's tag";
  if (!config) return undefined;
  const isRight = (plan: Promise<Plan>) =>
    plan.then((made) => compare(made, release).missed.length === 0, () => false);

  const label = release.tags.map((tag) => LABEL.exec(tag)?.[1]).find(Boolean);
  const request: PlanRequest = label ? { pre: label } : { finalize: true };
  if (await isRight(planRelease(config, request))) {
    return `right with ${label ? `--pre ${label}` : "--finalize"}`;
  }

  const writer = await versionCommitOnBranch(clone, release);
  if (writer) {
    await clone.rewind(`${writer}^`, release.earlierTags);
    if (await isRight(firstConfig(clone).then((there) => planRelease(there)))) {
      return "its changes were merged together with it; right before its commit on the branch";
    }
  }

  const isTaggedLater = release.before === release.sha;
  if (!isTaggedLater && !await holdsOwnWork(clone, release)) return undefined;
  await clone.rewind(release.sha, release.earlierTags);
  const tagging = firstConfig(clone)
    .then(async (there) => (await planWithInput(there, { catchUp: true })).plan);
  if (!await isRight(tagging)) return undefined;
  return isTaggedLater
    ? "tagged after its release commit; right with bump --tag"
    : "the change and its version came in one commit; right with bump --tag there";
}

/** Where the tag is on a merge, the commit of the merged branch that wrote the version. */
async function versionCommitOnBranch(
  { path }: ScratchClone,
  { before, sha, manifests: [first] }: RealRelease,
): Promise<string | undefined> {
  if (!first) return undefined;
  const [file, version] = first;
  const range = `${before}..${sha}`;
  const log = await git(path, [
    "log",
    "--no-merges",
    "--format=%H",
    `-S${version}`,
    range,
    "--",
    file,
  ]);
  return splitLines(log).find((commit) => commit !== sha);
}

/** Whether the commit does not call itself a release, and adds a line that none would write. */
async function holdsOwnWork({ path }: ScratchClone, release: RealRelease): Promise<boolean> {
  const versions = [...release.manifests.values()];
  const subject = await git(path, ["log", "-1", "--format=%s", release.sha]);
  const saysRelease = /\b(release|publish)\b/i.test(subject) ||
    versions.some((version) => subject.includes(version));
  if (versions.length === 0 || saysRelease) return false;
  const diff = await git(path, ["diff", "--unified=0", release.before, release.sha]);
  let isWork = false;
  return splitLines(diff).some((line) => {
    if (line.startsWith("+++ ")) {
      isWork = !NOTES.test(baseName(line)) && !isLockFile(baseName(line));
      return false;
    }
    return isWork && /^\+.*\S/.test(line) && !versions.some((version) => line.includes(version));
  });
}
