// Keys are spelled as in the command's JSON.

import type { Credits, FileChange, PlannedFile } from "../changes/types.ts";
import type { Artifact, Config } from "../config/types.ts";
import type { Commit } from "../history/commit.ts";
import type { BumpKind } from "../version/bump_kind.ts";

/** What a release would do. It is plain data; making one changes nothing. */
export interface Plan {
  /** The config that it was made from. */
  config: Config;
  /** The commit that it was made at; null in a repository with no commit. */
  head: string | null;
  /** The components to release, in the order in which each got its first reason. */
  bumps: Bump[];
  /** The dependency ranges to rewrite, under `sync_dependencies`. */
  ranges: RangeEdit[];
  /** What plugins and the deprecation window object to. An error stops a release. */
  violations: Violation[];
  /** Plugins' advice. */
  advice: string[];
  /** What is allowed but may not be meant. */
  warnings: string[];
  /** The repository's web address, under `changelog_links`. */
  repository_url: string | null;
  /** The change files that were read, under `change_sources`. A release takes its parts from them. */
  change_files?: PlannedFile[];
}

/** One component's release. */
export interface Bump {
  /** The component's name. */
  component: string;
  /** Its version now. */
  current_version: string;
  /** Its version after the release. */
  next_version: string;
  /** The size of the bump. */
  kind: BumpKind;
  /** Why; never empty. */
  reasons: Reason[];
  /** Its artifacts, at the next version. */
  artifacts: Artifact[];
  /** The tag that the listed commits count from; null for the start of history. */
  previous_tag: string | null;
  /** The tag that the release gets. */
  tag: string;
  /** The commits that its notes list, oldest first. */
  commits: Commit[];
  /** The changes from change files that its notes list, if there are any. */
  file_changes?: FileChange[];
  /** Under `changelog_credits`, the credits for each commit that its notes name, by its id. */
  credits?: Record<string, Credits>;
  /** The upstream releases that its notes mention. */
  cascades: Cascade[];
  /** What plugins add to its notes. */
  sections: NoteSection[];
}

/** Why a component is released, or what else shaped its release. More kinds may be added. */
export type Reason =
  /** A conventional commit. `original_kind` is set when a policy lowered the bump. */
  | {
    kind: "commit";
    sha: string;
    type: string;
    scope: string | null;
    breaking: boolean;
    subject: string;
    files: string[];
    bump_kind: BumpKind;
    original_kind: BumpKind | null;
  }
  /** Any other commit, under `unknown_commit_policy = "patch"`. */
  | { kind: "non_conventional"; sha: string; subject: string; files: string[]; bump_kind: BumpKind }
  /** A change file. `original_kind` is set when a policy lowered the bump. */
  | {
    kind: "change_file";
    file: string;
    sha: string | null;
    subject: string;
    bump_kind: BumpKind;
    original_kind: BumpKind | null;
  }
  /** A component in `depends_on` is released. */
  | { kind: "trigger"; upstream: string; upstream_kind: BumpKind }
  /** Another component's version is mirrored in one of its files. */
  | { kind: "mirror"; upstream: string; file: string; key: string | null }
  /** `--force` or `--finalize`. */
  | { kind: "manual"; note: string }
  /** A package that its manifest depends on is released. */
  | { kind: "dependency"; upstream: string; upstream_kind: BumpKind; file: string; package: string }
  /** Third-party packages that it needs were updated in a file that it shares with others. */
  | { kind: "dependency_update"; file: string; packages: string[] }
  /** A manifest's range on this component is rewritten. */
  | {
    kind: "range";
    dependent: string | null;
    file: string;
    package: string;
    from: string;
    to: string;
  }
  /** Its `fixed` group is released. */
  | { kind: "fixed"; group: string[] }
  /** It takes the version that the released members of its `linked` group share. */
  | { kind: "linked"; group: string[] }
  /** A setting names the version. */
  | { kind: "setting"; key: "release_as" | "first_version"; version: string }
  /** Its files already hold a higher version than the changes ask for. */
  | { kind: "written_version"; version: string }
  /** A `Release-As` footer sets the version. */
  | { kind: "release_as"; sha: string; version: string }
  /** `zero_major_policy` made a minor of a major. */
  | { kind: "zero_major" }
  /** `zero_feature_policy` made a patch of a minor. */
  | { kind: "zero_feature" }
  /** `max_bump` lowered a bump. */
  | { kind: "max_bump"; limit: BumpKind }
  /** A commit and its revert cancel. */
  | { kind: "revert"; reverted: string; by: string }
  /** A `remove:` commit, matched to its deprecation. `link` leads to that release. */
  | {
    kind: "removal";
    sha: string;
    symbol: string;
    deprecated_in: string;
    removable_from: string;
    link: string | null;
  };

/** An upstream release, as a line in a dependent's notes. */
export interface Cascade {
  /** The upstream component. */
  upstream: string;
  /** Its version. */
  upstream_version: string;
  /** The package's name, when the dependent's manifest names it. */
  package?: string;
  /** A mirror's own section for the line. */
  section: string | null;
  /** A mirror's own template for the line. */
  format: string | null;
}

/** A titled list in release notes. */
export interface NoteSection {
  /** Its heading. Lines join an existing section of the same title. */
  title: string;
  /** Its items, in Markdown, without the leading "- ". */
  lines: string[];
}

/** A string to change in a manifest. */
export interface RangeEdit {
  /** The manifest, relative to the config's root. */
  file: string;
  /** The keys and indexes that lead to the string. */
  path: readonly (string | number)[];
  /** The new string. */
  value: string;
}

/** How serious a violation or a finding is. */
export type Severity = "error" | "warning" | "info";

/** An objection to a plan. */
export interface Violation {
  /** An error stops a release. */
  severity: Severity;
  /** What is wrong. */
  message: string;
  /** The plugin that says so, or `deprecation_window`. */
  plugin: string;
  /** The component that it is about. */
  component: string | null;
  /** The file that it is about. */
  file: string | null;
  /** The line in that file. */
  line: number | null;
}

/** What to release beyond, or instead of, what the commits ask for. */
export interface PlanRequest {
  /** Release pre-releases with this label, such as `rc`. */
  pre?: string;
  /** Also release every component that is at a pre-release, as final. */
  finalize?: boolean;
  /** Add or raise these bumps. */
  force?: { component: string; kind: BumpKind }[];
  /** Keep only these components, with their groups. Other cascades stay pending. */
  components?: string[];
}
