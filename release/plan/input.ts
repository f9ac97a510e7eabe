import type { Change } from "../changes/change.ts";
import type { Component, Config } from "../config/types.ts";
import type { VersionTag } from "../history/version_tags.ts";
import type { DependencyLink } from "../read/dependencies/link.ts";
import type { BumpKind } from "../version/bump_kind.ts";
import type { Version } from "../version/version.ts";
import type { Edge } from "./edges.ts";
import type { Reason } from "./types.ts";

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

/** The changes since a release, and that release's tag if it has one. */
export interface ChangesSince {
  tag: VersionTag | undefined;
  /** Oldest first. */
  changes: Change[];
}

/** A component as its last release left it, and what has happened since. */
export interface ComponentState extends ChangesSince {
  version: Version;
  /** A higher version that its files name and that has no tag. The next one is not below it. */
  floor?: Version;
  /** The floor, where a person wrote it and `raised_version` makes it the next release. */
  raisedTo?: Version;
  /** Whether nothing shows a release of `version`, which is then still free. */
  isUnreleased?: boolean;
  /** Its tags on any branch, highest first. */
  allTags: VersionTag[];
  /** Why some changes do not count, such as a commit that was reverted. */
  remarks: Reason[];
  /** A release that is committed, and is planned again to get its tag. */
  committed?: { sha: string; version: Version };
  /** Set during a pre-release, when the final notes are to list all since the last stable one. */
  sinceStable?: ChangesSince;
}
