// The numbers of a component's next version. Whether it is a pre-release is decided afterwards.

import { prereleasePolicyOf } from "../config/lookup.ts";
import type { Component } from "../config/types.ts";
import { type BumpKind, kindBetween, raise, strongest } from "../version/bump_kind.ts";
import {
  compareBases,
  compareVersions,
  highestOf,
  isRunningPrerelease,
  parseVersion,
  stableOf,
  type Version,
} from "../version/version.ts";
import type { Drafts } from "./drafts.ts";
import type { PlanInput } from "./input.ts";
import type { Reason } from "./types.ts";

export interface Target {
  /** Stable, unless that very pre-release was asked for. */
  version: Version;
  /** The size of the release. */
  kind: BumpKind;
  /** Whether the version was named, and not worked out from the changes. */
  isExact: boolean;
  /** Why the changes did not decide, where the drafts do not say so. */
  reason?: Reason;
}

/** For a component that is released. All released members of a group get the same. */
export function targetOf(component: Component, input: PlanInput, drafts: Drafts): Target {
  const members = drafts.releasedWith(component);
  const base = drafts.baseOf(component);
  const floor = floorOf(members, input);

  const exact = askedInFooters(members, drafts) ?? askedInConfig(members, input, floor ?? base);
  if (exact) {
    // A named version overrules the changes. Only a --force that goes further overrules it.
    const forced = members.flatMap((member) => drafts.get(member)!.forced ?? []);
    const version = highestOf([exact.version, ...forced.map((kind) => raise(base, kind))])!;
    return { version, kind: kindBetween(base, version), isExact: true, reason: exact.reason };
  }

  const kind = members.map((member) => drafts.get(member)!.kind).reduce(strongest);
  const policy = prereleasePolicyOf(input.config.project, component);
  const isForced = members.some((member) => drafts.get(member)!.forced);
  const keepsNumbers = policy === "keep-numbers" && isRunningPrerelease(base) && !isForced;
  const version = keepsNumbers ? stableOf(base) : raise(base, kind);
  if (!floor || compareBases(version, floor) >= 0) return { version, kind, isExact: false };
  const reason: Reason = { kind: "written_version", version: floor.text };
  return { version: stableOf(floor), kind: kindBetween(base, floor), isExact: false, reason };
}

/** The highest version that the members' files name and that has no tag. */
export function floorOf(members: Component[], { states }: PlanInput): Version | undefined {
  return highestOf(members.flatMap((member) => states.get(member)!.floor ?? []));
}

type Asked = Pick<Target, "version" | "reason">;

function askedInFooters(members: Component[], drafts: Drafts): Asked | undefined {
  const version = highestOf(members.flatMap((member) => drafts.get(member)!.requested ?? []));
  return version && { version };
}

/** `release_as` and `first_version` name a version, and release nothing by themselves. */
function askedInConfig(
  members: Component[],
  { states }: PlanInput,
  lowest: Version,
): Asked | undefined {
  for (const key of ["release_as", "first_version"] as const) {
    const pending = members.flatMap((member) => {
      const { isUnreleased, floor } = states.get(member)!;
      const text = member[key];
      if (text === undefined || (key === "first_version" && !isUnreleased)) return [];
      const version = parseVersion(text, member.version_scheme)!;
      const order = compareVersions(version, lowest, member.version_scheme);
      const isLowestFree = isUnreleased || floor !== undefined;
      return order > 0 || (order === 0 && isLowestFree) ? [version] : [];
    });
    const version = highestOf(pending);
    if (version) return { version, reason: { kind: "setting", key, version: version.text } };
  }
}
