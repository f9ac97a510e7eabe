// The last guard of a rule: a tag names the version that its commit's files hold, unless the user
// asked for a tag without a commit, and was warned. A hook or a filter can break that rule after
// the plan is made, so we read the commit itself.

import { decodeLeniently } from "../../text/encoding.ts";
import { listed, ReleaseError } from "../base/errors.ts";
import type { Component } from "../config/types.ts";
import { writerFor } from "../ecosystems/list.ts";
import type { FileEdit } from "../edits/edit_set.ts";
import { resolveTarget } from "../edits/targets.ts";
import { readVersionText } from "../files/version_file.ts";
import { readBlobs } from "../git/blobs.ts";
import type { Location } from "../git/repository.ts";
import type { VersionClaim } from "../journal/journal.ts";
import type { Plan } from "../plan/types.ts";
import { compareVersions, parseVersion, type Version } from "../version/version.ts";

/** The places where the planned files hold each tag's version. */
export function claimsOf(plan: Plan, location: Location, files: FileEdit[]): VersionClaim[] {
  const { components, root } = plan.config;
  const named = new Map(components.map((component) => [component.name, component]));
  const planned = new Map(files.map(({ path, bytes }) => [path, bytes]));
  return plan.bumps.flatMap(({ component, tag, next_version: version }) =>
    placesOf(named.get(component)!).flatMap((place) => {
      const claim = { tag, version, path: resolveTarget(location, root, place.file), place };
      const bytes = planned.get(claim.path);
      // A place that holds only a part of the version, such as its major, can tell us nothing.
      const written = bytes ? versionAt(claim, decodeLeniently(bytes)) : undefined;
      return written && isClaimed(claim, written) ? [claim] : [];
    })
  );
}

/** For a release that commits. Throws before a tag is made. */
export async function checkCommittedVersions(
  top: string,
  commit: string,
  claims: VersionClaim[],
): Promise<void> {
  const mismatches = await findMismatches(top, commit, claims);
  if (mismatches.length === 0) return;
  const lines = mismatches.map(({ claim, held }) => `${claim.path} has ${held}, for ${claim.tag}`);
  throw new ReleaseError(
    "version_mismatch",
    `the release commit does not hold the version that its tag would name:${listed(lines)}`,
    { remedy: "find the post_bump command, git hook or filter that changes that version" },
  );
}

/** For `--tag` without `--commit`, which tags the commit that is there. One warning for each tag. */
export async function warnOfTagsWithoutCommit(
  top: string,
  head: string,
  claims: VersionClaim[],
): Promise<string[]> {
  const byTag = Map.groupBy(await findMismatches(top, head, claims), ({ claim }) => claim.tag);
  return [...byTag].map(([tag, [first]]) =>
    `${tag} goes on a commit whose ${first!.claim.path} has ${first!.held}; ` +
    "with --commit, the tagged files would have the new version"
  );
}

async function findMismatches(
  top: string,
  commit: string,
  claims: VersionClaim[],
): Promise<{ claim: VersionClaim; held: string }[]> {
  const texts = await readBlobs(top, claims.map(({ path }) => `${commit}:${path}`));
  return claims.flatMap((claim, index) => {
    const held = versionAt(claim, texts[index]!);
    return held && !isClaimed(claim, held) ? [{ claim, held: held.text }] : [];
  });
}

function placesOf({ bump_files, writers }: Component): VersionClaim["place"][] {
  return bump_files.length > 0 ? bump_files : writers.slice(0, 1);
}

/** Build metadata is the file's own business. */
function isClaimed({ version }: VersionClaim, held: Version): boolean {
  return compareVersions(held, parseVersion(version)!) === 0;
}

/** Undefined where there is no version, as when git ignores the file and so did not commit it. */
function versionAt({ place }: VersionClaim, text: string): Version | undefined {
  const file = { name: place.file, text: text.replace(/\r\n?/g, "\n") };
  try {
    const written = "key" in place
      ? readVersionText(file, place.key)
      : writerFor(place).readVersion(file);
    return parseVersion(written ?? "");
  } catch {
    return undefined;
  }
}
