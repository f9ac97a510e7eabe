// Keys are spelled as in the config file. docs/releases/config.md describes each in full.

import type { BumpKind } from "../version/bump_kind.ts";
import type { VersionScheme } from "../version/version.ts";
import type {
  ComponentHistorySettings,
  HistorySettings,
  LastReleaseSettings,
} from "./settings/history.ts";
import type { NotesSettings } from "./settings/notes.ts";
import type {
  ComponentPlanningSettings,
  PlanningSettings,
  VersionPolicies,
} from "./settings/planning.ts";
import type { ComponentShippingSettings, ShippingSettings } from "./settings/shipping.ts";
import type { DebianWriter } from "./writers.ts";

export type {
  ComponentHistorySettings,
  ComponentPlanningSettings,
  ComponentShippingSettings,
  DebianWriter,
  HistorySettings,
  LastReleaseSettings,
  NotesSettings,
  PlanningSettings,
  ShippingSettings,
  VersionPolicies,
};

/** A loaded config, with every default filled in. Its paths are relative to `root`. */
export interface Config {
  /** The absolute path of the directory that holds the config file. */
  root: string;
  /** The config file, then the files that it includes. */
  sources: string[];
  /** The globs of `[[component.path]]`. */
  includes: string[];
  /** The `[project]` table. */
  project: ProjectConfig;
  /** The components, in the order of their declaration. */
  components: Component[];
  /** Each plugin's table, by the plugin's name. */
  plugins: Record<string, Record<string, unknown>>;
}

/** The bump that each commit type asks for. */
export type BumpRules = Record<string, BumpKind | "none">;

/** Settings for all components. The optional ones are off unless set. */
export interface ProjectConfig
  extends HistorySettings, PlanningSettings, NotesSettings, ShippingSettings {
  /** The only convention there is. */
  commit_convention: "conventional";
  /** The template of a tag's name. */
  tag_format: string;
  /** The current version of a component with no tag and no version file. */
  initial_version: string;
  /** Commits whose header starts with a match of this Python regex are skipped. */
  release_commit_pattern: string;
  /** The template of the release commit's message. */
  release_commit_message: string;
  /** The changelog's sections, and the commit types of each. */
  changelog_sections: { title: string; types: string[] }[];
  /** The section for breaking commits; "" leaves them with their type. */
  breaking_section_title: string;
  /** The section for all remaining types; "" drops them. */
  other_section_title: string;
  /** The section for cascade lines; "" drops them. */
  cascade_section_title: string;
  /** The template of a cascade line. */
  cascade_changelog_format: string;
  /** What the changelog shows when a pre-release becomes final. */
  finalize_strategy: "consolidate" | "promote" | "annotate";
  /** What happens to a file that two components' paths match. */
  overlap_policy: "error" | "first-match" | "allow" | "all";
  /** The bump for each commit type, the defaults included. */
  bump_rules: BumpRules;
  /** Commit types that ask for no bump unless they are breaking. */
  breaking_only_types?: string[];
  /** Where to record each release. */
  state_file: string | null;
  /** A changelog for all components. */
  root_changelog: string | null;
  /** What a commit that is not conventional does. */
  unknown_commit_policy: "ignore" | "patch" | "error";
  /** Whether release commits are signed. */
  sign_commits: boolean;
  /** Whether tags are signed. */
  sign_tags: boolean;
  /** Whether `post_bump` commands run. */
  post_bump_policy: "deny" | "allow";
  /** The bump that a component gets from one that it depends on. */
  trigger_policy: "patch" | "match-upstream";
  /** Whether ranges on sibling packages are rewritten, and cascade. */
  sync_dependencies?: boolean;
  /** The minor releases that must pass between a deprecation and its removal. */
  deprecation_window?: number;
  /** The bump that a breaking change gives a 0.x version. */
  zero_major_policy?: "major" | "minor";
  /** Groups of components that release together, at one version. */
  fixed?: string[][];
  /** Whether changelogs link commits, pull requests and comparisons. */
  changelog_links?: boolean;
  /** The repository's web address, in place of the origin remote's. */
  repository_url?: string;
}

/** A part of the repository with a version of its own. */
export interface Component
  extends ComponentHistorySettings, ComponentPlanningSettings, ComponentShippingSettings {
  /** Its name. */
  name: string;
  /** The gitignore-style patterns of the files that it owns. */
  paths: string[];
  /** Patterns taken away from `paths`. */
  exclude_paths: string[];
  /** Where its version is written. The first is also read. */
  bump_files: VersionFile[];
  /** Copies of its version, whose owners are released with it. */
  mirrors: Mirror[];
  /** The components whose releases release this one. */
  depends_on: string[];
  /** Its Markdown changelog. */
  changelog: string | null;
  /** Its Debian changelogs. */
  writers: DebianWriter[];
  /** Overrides the project's. */
  tag_format: string | null;
  /** `scoped` caps commits with another scope at a patch. */
  bump_policy: "as-commit" | "scoped";
  /** Laid over the project's. */
  bump_rules: BumpRules;
  /** How its pre-releases are written. */
  version_scheme: VersionScheme;
  /** What a pipeline builds from it. `ref` is a template. */
  artifacts: Artifact[];
  /** Commands to run after the files are written. */
  post_bump: string[];
  /** Overrides the project's. */
  zero_major_policy?: "major" | "minor";
  /** False releases it even where its ecosystem's tools would refuse the version or the tag. */
  ecosystem_checks?: boolean;
}

/** A place in a file that holds a version. */
export interface VersionFile {
  /** The file. */
  file: string;
  /** A dotted path, a property's name, or a search such as `regex:…`; null for the whole file. */
  key: string | null;
  /** What to write in place of the whole version, such as `{major}.{minor}`. */
  template?: string;
}

/** A copy of a version in another component's file. */
export interface Mirror extends VersionFile {
  /** Overrides the section of the cascade line. */
  changelog_section: string | null;
  /** Overrides the template of the cascade line. */
  changelog_format: string | null;
}

/** Something that a pipeline builds from a release. */
export interface Artifact {
  /** Its kind, such as `docker`. */
  type: string;
  /** Its name, such as `registry/api:1.3.0`. */
  ref: string;
}
