import { ReleaseError } from "../base/errors.ts";
import type { Change } from "../changes/change.ts";
import type { Component } from "../config/types.ts";
import { shortSha } from "../history/commit.ts";
import {
  compareVersions,
  formatVersion,
  isInDevelopment,
  parseVersion,
  type Version,
} from "../version/version.ts";
import type { Drafts } from "./drafts.ts";
import type { ComponentState, PlanInput } from "./input.ts";
import type { Reason } from "./types.ts";

/** Applies each component's latest request for an exact version, so that it corrects earlier ones. */
export function applyReleaseAs({ states }: PlanInput, drafts: Drafts): void {
  for (const [component, state] of states) {
    const { changes, committed, raisedTo } = state;
    if (committed) {
      const note = `tags the release in ${shortSha(committed.sha)}`;
      drafts.raise(component, "patch", { kind: "manual", note }).requested = committed.version;
      continue;
    }
    const latest = changes.findLast(({ request }) => request !== undefined);
    if (!latest) {
      if (raisedTo) {
        const reason: Reason = { kind: "written_version", version: raisedTo.text };
        drafts.raise(component, "patch", reason).requested = raisedTo;
      }
      continue;
    }
    const version = requestedVersion(latest, component, {
      ...state,
      version: drafts.baseOf(component),
    });
    drafts.raise(component, "patch", latest.request!.reason).requested = version;
  }
}

function requestedVersion(
  { request, source }: Change,
  { name, version_scheme: scheme }: Component,
  { version: current, floor, isUnreleased }: ComponentState,
): Version {
  const refuse = (problem: string) =>
    new ReleaseError(
      "version_invalid",
      `${source.name} has Release-As "${request!.version}" for ${name}, ${problem}`,
      { remedy: `correct it in a later commit, with the footer "Release-As: ${name}@VERSION"` },
    );
  const version = parseVersion(request!.version, scheme);
  if (!version || !formatVersion(version, scheme)) throw refuse(`which is not a ${scheme} version`);
  const order = compareVersions(version, current, scheme);
  // A first release that is committed and awaits its tag has its own version as the floor.
  const isFirstRelease = order === 0 && (isUnreleased || floor?.text === current.text);
  if (order <= 0 && !isFirstRelease) {
    throw refuse(`which must be higher than its current version, ${current.text}`);
  }
  if (floor && !isInDevelopment(floor) && compareVersions(version, floor, scheme) < 0) {
    throw refuse(`which is lower than the ${floor.text} that its files hold`);
  }
  return version;
}
