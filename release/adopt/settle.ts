// Turns a proposal into the tables of a config.

import { mostCommon } from "../base/most_common.ts";
import type { Candidate, ComponentSettings, Proposal } from "./candidate.ts";
import { haveOneVersionKey } from "./infer/left_out.ts";
import { fillTagFormats } from "./infer/tag_formats.ts";
import { Names } from "./names.ts";
import { separateChangelogs } from "./overlaps.ts";
import type { DiscoveredComponent, Discovery } from "./types.ts";

/** The keys that stand once, in `[project]`, when every component has the same value. */
const SHAREABLE_KEYS = [
  "version_source",
  "bump_rules",
  "zero_major_policy",
  "zero_feature_policy",
  "prerelease_policy",
  "forge_release",
] as const satisfies (keyof ComponentSettings)[];

/** Gives each component a valid name, a tag format and a changelog of its own, and one group at most. */
export function settleNames(proposal: Proposal): void {
  const { components } = proposal;
  const names = new Names();
  for (const component of components) {
    component.name = names.claim(component.name, component.ecosystem?.nameSuffix ?? "");
  }
  const sharingKeys = components.map((component) =>
    components.filter((other) => haveOneVersionKey(component, other))
  );
  proposal.fixed = joinOverlapping([...proposal.fixed, ...sharingKeys]);
  const fixed = new Set(proposal.fixed.flat());
  proposal.linked = joinOverlapping(
    proposal.linked.map((group) => group.filter((member) => !fixed.has(member))),
  );
  fillTagFormats(proposal);
  separateChangelogs(components);
}

/** The config's tables, with what the components have in common said once. */
export function settle(proposal: Proposal): Pick<Discovery, "components" | "project" | "leftOut"> {
  const components = proposal.components.map(toComponent);
  const namesIn = (groups: Candidate[][]) => groups.map((group) => group.map(({ name }) => name));
  const project: Discovery["project"] = {
    tag_format: shareTagFormat(components),
    ...proposal.project,
    fixed: namesIn(proposal.fixed),
    linked: namesIn(proposal.linked),
  };
  for (const key of SHAREABLE_KEYS) {
    const values = components.map(({ settings }) => settings[key]);
    const isShared = new Set(values.map((value) => JSON.stringify(value))).size === 1;
    if (!isShared || values[0] === undefined || project[key] !== undefined) continue;
    Object.assign(project, { [key]: values[0] });
    for (const { settings } of components) delete settings[key];
  }
  return { components, project, leftOut: proposal.leftOut };
}

function joinOverlapping(groups: Candidate[][]): Candidate[][] {
  let joined: Candidate[][] = [];
  for (const group of groups) {
    const touched = joined.filter((other) => other.some((member) => group.includes(member)));
    joined = joined.filter((other) => !touched.includes(other));
    joined.push([...new Set([...touched.flat(), ...group])]);
  }
  return joined.filter((group) => group.length > 1);
}

function toComponent({ ecosystem: _, ...candidate }: Candidate): DiscoveredComponent {
  const writers = candidate.writers.map(({ package: source, ...writer }) =>
    source === candidate.name ? writer : { ...writer, package: source }
  );
  return { ...candidate, writers, settings: { ...candidate.settings } };
}

/** Returns the format that fits most components, and takes it out of those. */
function shareTagFormat(components: DiscoveredComponent[]): string | undefined {
  const generalized = ({ name, settings }: DiscoveredComponent) => {
    const [before, ...after] = settings.tag_format!.split("{version}");
    const at = before!.lastIndexOf(name);
    const isWord = at >= 0 && !/\w/.test(before![at - 1] ?? "") && name !== "v";
    const prefix = isWord
      ? `${before!.slice(0, at)}{component}${before!.slice(at + name.length)}`
      : before;
    return [prefix, ...after].join("{version}");
  };
  const shared = mostCommon(components.map(generalized));
  for (const component of components) {
    if (generalized(component) === shared) delete component.settings.tag_format;
  }
  return shared;
}
