// The first step: each release's tag is on the remote, at the commit that brought the release in.

import { checkTagsFree } from "../../apply/preflight.ts";
import { MOST_TAGS_WITH_EVENTS } from "../../apply/prepare_push.ts";
import { whatToSign } from "../../apply/signing.ts";
import { listed, ReleaseError } from "../../base/errors.ts";
import { tagMessage } from "../../config/lookup.ts";
import { boundedSignal, fetchRefs, isReachedBy, missingAmong } from "../../git/lease.ts";
import { pushRefs } from "../../git/push.ts";
import { HEADS, TAGS } from "../../git/refspecs.ts";
import { committerIdentity } from "../../git/repository.ts";
import { createSignedTag, createTags, deleteTags } from "../../git/tags.ts";
import { shortSha } from "../../history/commit.ts";
import { isSnapshotVersion } from "../../operations/snapshot_version.ts";
import { asFailure, ordinaryBranches, type Session } from "../session.ts";
import type { PublishStep } from "../types.ts";
import type { Shipment } from "./releases.ts";
import { done, left, skipped } from "./steps.ts";

/** What became of each tag, by its name. */
export async function tagReleases(
  session: Session,
  shipments: Shipment[],
): Promise<Map<string, PublishStep | ReleaseError>> {
  const outcomes = new Map<string, PublishStep | ReleaseError>();
  const toPush: Shipment[] = [];
  for (const [tag, members] of Map.groupBy(shipments, ({ tag }) => tag)) {
    try {
      const { commit } = members[0]!;
      checkIsNoSnapshot(members[0]!);
      if (isOnRemote(session, members[0]!)) outcomes.set(tag, skipped("the remote has it"));
      else {
        await checkMayTag(session, members);
        outcomes.set(tag, left(`would tag ${shortSha(commit)}`));
        toPush.push(...members);
      }
    } catch (error) {
      outcomes.set(tag, asFailure(session, error));
    }
  }
  if (session.options.dryRun || toPush.length === 0) return outcomes;

  const { missing, error } = await createAndPush(session, toPush).catch((error) => (
    { missing: toPush.map(({ tag }) => tag), error: asFailure(session, error) }
  ));
  for (const { tag, commit } of toPush) {
    outcomes.set(tag, missing.includes(tag) ? error! : done(`tagged ${shortSha(commit)}`));
  }
  return outcomes;
}

function checkIsNoSnapshot({ tag, version }: Shipment): void {
  if (!isSnapshotVersion(version.text)) return;
  throw new ReleaseError("version_mismatch", `${tag} is a snapshot, and no release`, {
    remedy: "revert the commit that holds that version, and delete the tag if there is one",
  });
}

function isOnRemote({ remoteRefs }: Session, { tag, commit }: Shipment): boolean {
  const there = remoteRefs.get(TAGS + tag);
  if (there === undefined || there === commit) return there === commit;
  throw new ReleaseError(
    "tag_taken",
    `${tag} is at ${shortSha(commit)} here, and at ${shortSha(there)} on the remote`,
    { remedy: "take the remote's with `git fetch --tags --force`" },
  );
}

async function checkMayTag(session: Session, members: Shipment[]): Promise<void> {
  const { tag, commit, merged } = members[0]!;
  // Somebody made this tag here and has not pushed it.
  if (!merged) return;
  for (const member of members) checkNotOutgrown(member);
  checkTagsFree([tag], session.history.repository.tags.keys(), "here");
  if (members.some((member) => member.commit !== commit)) {
    const names = members.map(({ component }) => component.name).join(", ");
    throw new ReleaseError("version_mismatch", `${names} reached ${tag} in different commits`, {
      remedy: "tag the commit that has them all, and run `wharf publish` again",
    });
  }
  if (!await isMerged(session, commit)) {
    throw new ReleaseError(
      "repository_not_ready",
      `the release in ${shortSha(commit)} is not merged: no branch of the remote has it, other ` +
        "than a release branch",
      { remedy: "merge or push it, and run `wharf publish` on the branch that has it" },
    );
  }
  const unlisted = new Set(members.flatMap((member) => member.merged?.unlisted ?? []));
  if (unlisted.size === 0) return;
  session.warnings.push(
    `${tag} holds commits that its notes may lack: ${[...unlisted].join(", ")}`,
  );
}

function checkNotOutgrown({ merged, commit }: Shipment): void {
  const problems = (merged?.outgrown ?? []).map(({ component, version, kind, causes }) =>
    `${component.name} ${version.text} would have to be a ${kind} release` +
    (causes.length > 0 ? `, because of ${causes.join(", ")}` : "")
  );
  if (problems.length === 0) return;
  throw new ReleaseError(
    "version_mismatch",
    `the release merged in ${shortSha(commit)} is not tagged, since what landed before it asks ` +
      `for a stronger bump:${listed(problems)}`,
    {
      remedy: "run `wharf pr`, which offers the corrected release; to keep the versions as they " +
        "are, tag that commit yourself",
    },
  );
}

async function isMerged(session: Session, commit: string): Promise<boolean> {
  const { top, connection } = session;
  const branches = ordinaryBranches(session);
  const tips = [...branches.values()];
  if (tips.includes(commit) || await isReachedBy(top, commit, tips)) return true;
  const missing = await missingAmong(top, tips);
  const moved = [...branches].filter(([, tip]) => missing.has(tip));
  await fetchRefs(connection, moved.map(([name]) => HEADS + name));
  return await isReachedBy(top, commit, tips);
}

async function createAndPush(
  session: Session,
  shipments: Shipment[],
): Promise<{ missing: string[]; error?: ReleaseError }> {
  const { top, config, connection, options } = session;
  const untagged = shipments.filter(({ merged }) => merged);
  options.onProgress?.("tagging");
  if (untagged.length > 0) await createLocally(session, untagged);

  const commits = new Map(shipments.map(({ tag, commit }) => [tag, commit]));
  const outcome = await pushRefs(top, {
    remote: connection.remote,
    tags: [...commits].map(([name, commit]) => ({ name, commit })),
    tagsPerPush: config.project.tags_per_push ?? MOST_TAGS_WITH_EVENTS,
    signal: boundedSignal(connection),
  });
  if (outcome.arrived === "all") return { missing: [] };
  const missing = outcome.missing.map((ref) => ref.slice(TAGS.length));
  // A tag that stayed here would make this clone take the release for done.
  const made = new Set(untagged.map(({ tag }) => tag));
  await deleteTags(top, missing.filter((tag) => made.has(tag)));
  const error = new ReleaseError("git_failed", `cannot push the tags: ${outcome.error.message}`, {
    remedy:
      "git's credentials must allow that; on GitHub it takes the permission `contents: write`",
  });
  return { missing, error: asFailure(session, error) };
}

async function createLocally(session: Session, shipments: Shipment[]): Promise<void> {
  const { top, config, settings, connection } = session;
  if (await committerIdentity(top) === undefined) {
    throw new ReleaseError("repository_not_ready", "git has no identity to tag with", {
      remedy: "set user.name and user.email with `git config`",
    });
  }
  const { tags: isSigned } = whatToSign(config, settings, { tag: true });
  const scratch = Deno.makeTempDirSync({ prefix: "wharf-tags-" });
  try {
    for (const [target, together] of Map.groupBy(shipments, ({ commit }) => commit)) {
      const tags = [...Map.groupBy(together, ({ tag }) => tag)].map(([name, members]) => {
        const lines = members.map(({ component, version }) =>
          tagMessage(component.name, version.text)
        );
        return { name, message: lines.join("\n") };
      });
      if (isSigned) {
        const signal = boundedSignal(connection);
        for (const tag of tags) await createSignedTag(top, tag, { target, signal });
      } else await createTags(top, tags, { target, scratch });
    }
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}
