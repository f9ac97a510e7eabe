// A component's next version: its target, as a stable version or as a pre-release.

import { ReleaseError } from "../base/errors.ts";
import { prereleasePolicyOf } from "../config/lookup.ts";
import type { Component } from "../config/types.ts";
import { raise } from "../version/bump_kind.ts";
import {
  baseText,
  compareBases,
  formatVersion,
  isPrerelease,
  isRunningPrerelease,
  labelOf,
  parseVersion,
  stableOf,
  type Version,
} from "../version/version.ts";
import { withBuildNumber } from "./build_number.ts";
import type { Drafts } from "./drafts.ts";
import type { PlanInput } from "./input.ts";
import { nextPrerelease } from "./prerelease.ts";
import { floorOf, type Target, targetOf } from "./target.ts";
import type { PlanRequest } from "./types.ts";

/** A plan while it is being worked out. */
export interface Planning {
  input: PlanInput;
  drafts: Drafts;
  request: PlanRequest;
}

export type Next = Pick<Target, "version" | "kind" | "reason">;

/** For a component that is released. */
export function nextVersion(component: Component, planning: Planning): Next {
  const { input, drafts, request } = planning;
  const target = targetOf(component, input, drafts);
  const { committed } = input.states.get(component)!;
  if (committed && !drafts.get(component)!.forced) return { ...target, version: committed.version };
  if (isPrerelease(target.version)) return spelled(target, component);

  const standingLabel = request.finalize ? undefined : input.config.project.prerelease_label;
  const label = request.pre ?? standingLabel;
  if (label !== undefined) return asPrerelease(target, label, component, planning);

  const base = drafts.baseOf(component);
  if (!isRunningPrerelease(base) || request.finalize || target.isExact) {
    const stable = shortened(spelled(target, component), component, drafts);
    return { ...stable, version: withBuildNumber({ ...target, ...stable }, component, drafts) };
  }
  switch (prereleasePolicyOf(input.config.project, component)) {
    case "finalize":
      return shortened(spelled(target, component), component, drafts);
    case "continue":
    case "keep-numbers":
      return asPrerelease(target, labelOf(base).label, component, planning);
    case "keep-suffix":
      return spelled(withSuffixOf(base, target), component);
  }
}

function asPrerelease(
  target: Target,
  label: string,
  component: Component,
  { input, drafts }: Planning,
): Next {
  const members = drafts.groups.get(component)?.members ?? [component];
  const floor = floorOf(members, input);
  // A pre-release of the stable version that the files already hold would sort below it.
  const isBelowFloor = floor !== undefined && !isPrerelease(floor) &&
    compareBases(target.version, floor) === 0;
  const text = nextPrerelease(isBelowFloor ? raise(floor, "patch") : target.version, {
    label,
    scheme: component.version_scheme,
    start: input.config.project.prerelease_start ?? 1,
    spelling: input.config.project.prerelease_spelling ?? "rc.1",
    floor,
    released: members.flatMap((member) => {
      const { version, allTags } = input.states.get(member)!;
      return [version, ...allTags.map((tag) => tag.version)];
    }),
  });
  if (text === undefined) throw noSuchLabel(component, label);
  return { ...target, version: parseVersion(text)! };
}

/** 1.0.0-beta and a fix give 1.0.1-beta: the numbers move as a stable version's would. */
function withSuffixOf(base: Version, target: Target): Next {
  const raised = raise(stableOf(base), target.kind);
  if (compareBases(target.version, raised) > 0) return target;
  return { ...target, version: parseVersion(`${baseText(raised)}-${base.pre.join(".")}`)! };
}

/** The version as the component's scheme writes it. */
function spelled(next: Next, component: Component): Next {
  const text = formatVersion(next.version, component.version_scheme);
  if (text === undefined) throw noSuchLabel(component, labelOf(next.version).label);
  return { ...next, version: parseVersion(text)! };
}

/** For `short_versions`. The members of a group may share a tag, so they write a version alike. */
function shortened(next: Next, component: Component, drafts: Drafts): Next {
  const members = drafts.groups.get(component)?.members ?? [component];
  if (!members.some(({ short_versions }) => short_versions)) return next;
  return { ...next, version: parseVersion(next.version.text.replace(/^(\d+\.\d+)\.0$/, "$1"))! };
}

function noSuchLabel({ name }: Component, label: string): ReleaseError {
  return new ReleaseError(
    "version_invalid",
    `${name} uses PEP 440, which has no pre-release label "${label}"`,
    { remedy: "use alpha, beta, rc or dev" },
  );
}
