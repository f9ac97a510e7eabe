import type { Component, Config } from "../config/types.ts";
import type { DependencyLink } from "../dependencies/link.ts";
import type { CurrentVersion } from "../history/current_version.ts";
import type { NetWindow } from "../history/reverts.ts";
import type { VersionTag } from "../history/version_tags.ts";
import type { BumpKind } from "../version/bump_kind.ts";
import type { Version } from "../version/version.ts";
import type { Edge } from "./edges.ts";

/** All that the planner knows. It reads nothing itself. */
export interface PlanInput {
  config: Config;
  /** In the config's order. */
  states: Map<Component, ComponentState>;
  edges: Edge[];
  links: DependencyLink[];
  /** Edges whose upstream was released without its downstream, and the size of that release. */
  missed: Map<Edge, BumpKind>;
}

export interface ComponentState extends CurrentVersion {
  /** Its tags on any branch, highest first. */
  allTags: VersionTag[];
  /** Those that came with a merge after the current one. Set only if the window has `Release-As`. */
  mergedTags: VersionTag[];
  /** A release that is committed, and is planned again to get its tag. */
  committed?: { sha: string; version: Version };
  window: NetWindow;
  /** Set during a pre-release, when the final notes are to list everything since this tag. */
  sinceStable?: { tag: VersionTag | undefined; window: NetWindow };
}
