import { parseVersion, PRERELEASE_LABEL } from "../../version/version.ts";
import { checked, flag, integer, list, oneOf, setting, text } from "../schema_parts.ts";

/** The keys that say how changes become versions, and that a component may set for itself. */
export interface VersionPolicies {
  /** The bump that a feature gives a 0.x version. */
  zero_feature_policy?: "minor" | "patch";
  /** What follows a pre-release when neither `--pre` nor `--finalize` is given. */
  prerelease_policy?: "finalize" | "continue" | "keep-numbers" | "keep-suffix";
}

/** The keys of `[project]` that say how changes become versions. */
export interface PlanningSettings extends VersionPolicies {
  /** Groups whose changed members move to one shared version. */
  linked?: string[][];
  /** Which members of a linked group get a release that breaks compatibility. */
  linked_major?: "changed" | "all";
  /** Where changes are described. By default in commits. */
  change_sources?: ("commits" | "files")[];
  /** When a package's release also releases the packages that depend on it. */
  release_dependents?: "always" | "out-of-range" | "rewritten" | "never";
  /** Whether a development-only dependency releases its dependent too. */
  release_dev_dependents?: boolean;
  /** False leaves peer dependencies out of `sync_dependencies`. */
  sync_peer_dependencies?: boolean;
  /** The smallest bump that moves a range which still allows the new version. */
  move_ranges_from?: "patch" | "minor";
  /** Whether a range with fewer numbers, such as "0.1", keeps that many. */
  keep_range_precision?: boolean;
  /** Whether an update of a package's third-party dependencies in a shared file releases it. */
  release_dependency_updates?: boolean;
  /** Makes every release a pre-release with this label, as `--pre` does, until `--finalize`. */
  prerelease_label?: string;
  /** The number of a version's first pre-release. By default 1. */
  prerelease_start?: number;
  /** How a SemVer pre-release joins its label and its number, by example. By default "rc.1". */
  prerelease_spelling?: "rc.1" | "rc1" | "rc01" | "rc-1";
  /** What a version is that was raised in its file and has no tag. By default a minimum. */
  raised_version?: "minimum" | "release";
}

/** The keys of a component that say how changes become versions. */
export interface ComponentPlanningSettings extends VersionPolicies {
  /** The version of its next release. It has no effect once that version is reached. */
  release_as?: string;
  /** The version of its first release. */
  first_version?: string;
  /** The largest bump that changes and cascades can give it. */
  max_bump?: "minor" | "patch";
  /** Makes the 4 of 0.1.3+4 a part of its version and its tags, and says when that goes up. */
  build_number?: "every-release" | "zero-fixes";
  /** Whether a stable version that ends in .0 is written with two numbers: 13.10 for 13.10.0. */
  short_versions?: boolean;
}

const version = checked((value) => {
  if (!parseVersion(value)) throw new Error(`must be a version such as "1.0.0", not "${value}"`);
});

const label = checked((value) => {
  if (!PRERELEASE_LABEL.test(value)) {
    throw new Error('must be letters, digits and "-", starting with a letter, such as "rc"');
  }
});

const VERSION_POLICIES = {
  zero_feature_policy: setting(
    oneOf("minor", "patch"),
    undefined,
    "The bump that a feature gives a 0.x version.",
  ),
  prerelease_policy: setting(
    oneOf("finalize", "continue", "keep-numbers", "keep-suffix"),
    undefined,
    "What follows a pre-release when neither --pre nor --finalize is given.",
  ),
};

export const PLANNING_SETTINGS = {
  ...VERSION_POLICIES,
  linked: setting(
    list(list(text)),
    undefined,
    "Groups whose changed members move to one shared version.",
  ),
  linked_major: setting(
    oneOf("changed", "all"),
    undefined,
    "Which members of a linked group get a release that breaks compatibility.",
  ),
  change_sources: setting(
    list(oneOf("commits", "files")),
    undefined,
    "Where changes are described. By default in commits.",
  ),
  release_dependents: setting(
    oneOf("always", "out-of-range", "rewritten", "never"),
    undefined,
    "When a package's release also releases the packages that depend on it.",
  ),
  release_dev_dependents: setting(
    flag,
    undefined,
    "Whether a development-only dependency releases its dependent too.",
  ),
  sync_peer_dependencies: setting(
    flag,
    undefined,
    "False leaves peer dependencies out of sync_dependencies.",
  ),
  move_ranges_from: setting(
    oneOf("patch", "minor"),
    undefined,
    "The smallest bump that moves a range which still allows the new version.",
  ),
  release_dependency_updates: setting(
    flag,
    undefined,
    "Whether an update of a package's third-party dependencies in a shared file releases it.",
  ),
  keep_range_precision: setting(
    flag,
    undefined,
    'Whether a range with fewer numbers, such as "0.1", keeps that many.',
  ),
  prerelease_label: setting(
    label,
    undefined,
    "Makes every release a pre-release with this label, as --pre does, until --finalize.",
  ),
  prerelease_start: setting(
    integer(0),
    undefined,
    "The number of a version's first pre-release. By default 1.",
  ),
  prerelease_spelling: setting(
    oneOf("rc.1", "rc1", "rc01", "rc-1"),
    undefined,
    'How a SemVer pre-release joins its label and its number, by example. By default "rc.1".',
  ),
  raised_version: setting(
    oneOf("minimum", "release"),
    undefined,
    "What a version is that was raised in its file and has no tag. By default a minimum.",
  ),
};

export const COMPONENT_PLANNING_SETTINGS = {
  ...VERSION_POLICIES,
  release_as: setting(
    version,
    undefined,
    "The version of its next release. It has no effect once that version is reached.",
  ),
  first_version: setting(version, undefined, "The version of its first release."),
  max_bump: setting(
    oneOf("minor", "patch"),
    undefined,
    "The largest bump that changes and cascades can give it.",
  ),
  build_number: setting(
    oneOf("every-release", "zero-fixes"),
    undefined,
    "Makes the 4 of 0.1.3+4 a part of its version and its tags, and says when that goes up.",
  ),
  short_versions: setting(
    flag,
    undefined,
    "Whether a stable version that ends in .0 is written with two numbers: 13.10 for 13.10.0.",
  ),
};
