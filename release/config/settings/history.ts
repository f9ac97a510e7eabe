import * as v from "valibot";
import { flag, list, oneOf, regex, setting, string, text } from "../schema_parts.ts";

/** The keys that say where the last release was, and that a component may set for itself. */
export interface LastReleaseSettings {
  /** Where the current version is taken from. By default the tags that HEAD reaches. */
  version_source?: "tags" | "all-tags" | "file";
  /** This commit and those before it never count towards a release. */
  bootstrap_commit?: string;
}

/** The keys of `[project]` that say how history is read. */
export interface HistorySettings extends LastReleaseSettings {
  /** The components that a Release-As footer with no name is for. */
  release_as_scope?: "touched" | "all";
  /** The components that a commit which changes no file counts for. By default none. */
  empty_commits?: "none" | "all";
  /** Whether the commits listed in a squash commit's body count, or only those with no bullet. */
  squash_bodies?: boolean | "paragraphs";
  /** Whether the conventional title of a merge commit counts. */
  merge_titles?: boolean;
  /** A Python regex for text that may stand before the type of a commit. */
  commit_prefix_pattern?: string;
}

const LAST_RELEASE_SETTINGS = {
  version_source: setting(
    oneOf("tags", "all-tags", "file"),
    undefined,
    "Where the current version is taken from. By default the tags that HEAD reaches.",
  ),
  bootstrap_commit: setting(
    text,
    undefined,
    "This commit and those before it never count towards a release.",
  ),
};

export const HISTORY_SETTINGS = {
  ...LAST_RELEASE_SETTINGS,
  release_as_scope: setting(
    oneOf("touched", "all"),
    undefined,
    "The components that a Release-As footer with no name is for.",
  ),
  empty_commits: setting(
    oneOf("none", "all"),
    undefined,
    "The components that a commit which changes no file counts for. By default none.",
  ),
  squash_bodies: setting(
    v.union([flag, oneOf("paragraphs")], 'must be true, false or "paragraphs"'),
    undefined,
    "Whether the commits listed in a squash commit's body count, or only those with no bullet.",
  ),
  merge_titles: setting(
    flag,
    undefined,
    "Whether the conventional title of a merge commit counts.",
  ),
  commit_prefix_pattern: setting(
    regex,
    undefined,
    "A Python regex for text that may stand before the type of a commit.",
  ),
};

/** The keys of a component that say how history is read. */
export interface ComponentHistorySettings extends LastReleaseSettings {
  /** Globs, of which a commit's scope must match one for the commit to count. "" is no scope. */
  scopes?: string[];
}

export const COMPONENT_HISTORY_SETTINGS = {
  ...LAST_RELEASE_SETTINGS,
  scopes: setting(
    list(string),
    undefined,
    'Globs, of which a commit\'s scope must match one for the commit to count. "" is no scope.',
  ),
};
