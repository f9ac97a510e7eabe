// What a plan allows although it may not be meant.

import type { Component } from "../config/types.ts";
import {
  compareVersions,
  isInDevelopment,
  isPrerelease,
  namesRelease,
} from "../version/version.ts";
import { isLeftBehind } from "../read/dependencies/policy.ts";
import type { PlanInput } from "./input.ts";
import type { Next } from "./next_version.ts";

type Planned = Map<Component, Next>;

export function planWarnings(input: PlanInput, next: Planned): string[] {
  // The members of a group may share a tag, and so a warning.
  const warnings = new Set([
    ...aboutVersions(input, next),
    ...aboutPrereleasesNeeded(input, next),
    ...aboutRangesLeftBehind(input, next),
  ]);
  return [...warnings];
}

function* aboutVersions({ states }: PlanInput, next: Planned): Iterable<string> {
  for (const [component, { version }] of next) {
    const { version: current, floor, allTags } = states.get(component)!;
    const highest = floor && !isInDevelopment(floor) ? floor : current;
    if (compareVersions(version, highest, component.version_scheme) < 0) {
      yield `${component.name} ${version.text} sorts lower than ${highest.text}`;
    }
    const taken = allTags.find((tag) => namesRelease(tag.version, version));
    if (taken) {
      yield `the tag ${taken.name} already exists on another branch, so ${version.text} is ` +
        'released; merge that tag, set version_source = "all-tags" to go on from it, or name ' +
        "another version in release_as";
    }
  }
}

function* aboutPrereleasesNeeded({ states, edges }: PlanInput, next: Planned): Iterable<string> {
  for (const edge of edges) {
    if (edge.via !== "dependency" || edge.link.development) continue;
    const { upstream, downstream } = edge;
    const needed = (next.get(upstream) ?? states.get(upstream)!).version;
    const released = next.get(downstream)?.version;
    if (released && !isPrerelease(released) && isPrerelease(needed)) {
      yield `${downstream.name} ${released.text} depends on the pre-release ${upstream.name} ${needed.text}`;
    }
  }
}

function* aboutRangesLeftBehind(input: PlanInput, next: Planned): Iterable<string> {
  const { config, states, links } = input;
  const currents = new Map([...next.keys()].map((each) => [each.name, states.get(each)!.version]));
  for (const link of links) {
    const current = currents.get(link.upstream);
    if (!current || !link.range || !isLeftBehind(config.project, link, current)) continue;
    yield `${link.file} asks for ${link.package} "${link.range.value}", which already excludes ` +
      `${current.text}, so it is left as it is; widen it if it should follow`;
  }
}
