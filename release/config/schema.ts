import * as v from "valibot";
import { messageOf } from "../base/errors.ts";
import { splitShellWords } from "../base/shell_words.ts";
import { placeholdersOf } from "../base/template.ts";
import { parseVersion } from "../version/version.ts";
import {
  checked,
  checkTemplate,
  described,
  flag,
  integer,
  line,
  list,
  oneOf,
  regex,
  setting,
  string,
  table,
  tableOf,
  template,
  text,
  unset,
} from "./schema_parts.ts";
import { COMPONENT_HISTORY_SETTINGS, HISTORY_SETTINGS } from "./settings/history.ts";
import { NOTES_SETTINGS } from "./settings/notes.ts";
import { COMPONENT_PLANNING_SETTINGS, PLANNING_SETTINGS } from "./settings/planning.ts";
import { COMPONENT_SHIPPING_SETTINGS, SHIPPING_SETTINGS } from "./settings/shipping.ts";
import type { Component, ProjectConfig } from "./types.ts";
import { WRITER } from "./writers.ts";

const tagFormat = checked((format) => {
  checkTemplate(format, ["component", "version"]);
  if (placeholdersOf(format).filter((name) => name === "version").length !== 1) {
    throw new Error("must hold {version} once");
  }
});

const version = checked((value) => {
  if (!parseVersion(value)) throw new Error('must be a version, such as "0.1.0"');
});

const command = checked((value) => {
  try {
    if (splitShellWords(value).length === 0) throw new Error("it is empty");
  } catch (error) {
    throw new Error(`is not a command: ${messageOf(error)}`);
  }
});

const bumpRules = tableOf(oneOf("major", "minor", "patch", "none"));
const cascadeFormat = template("upstream", "upstream_version");
const zeroMajorPolicy = setting(
  oneOf("major", "minor"),
  undefined,
  "The bump that a breaking change gives a 0.x version.",
);

export const PROJECT: v.GenericSchema<unknown, ProjectConfig> = table({
  commit_convention: setting(oneOf("conventional"), "conventional", "The only convention."),
  tag_format: setting(tagFormat, "{component}-v{version}", "The template of a tag's name."),
  initial_version: setting(version, "0.1.0", "The version before any tag or version file."),
  release_commit_pattern: setting(
    regex,
    "^chore\\(release\\)",
    "Commits whose header starts with a match of this Python regex are skipped.",
  ),
  release_commit_message: setting(
    v.pipe(template("summary", "components", "body", "count"), v.regex(/\S/, "must not be empty")),
    "chore(release): bump {summary}\n\n{body}",
    "The release commit's message. Takes {summary}, {components}, {body} and {count}.",
  ),
  changelog_sections: setting(
    list(table({ title: line, types: list(text) })),
    [
      { title: "Features", types: ["feat"] },
      { title: "Fixes", types: ["fix"] },
      { title: "Performance", types: ["perf"] },
      { title: "Reverts", types: ["revert"] },
    ],
    "The changelog's sections, and the commit types of each.",
  ),
  breaking_section_title: setting(
    string,
    "Breaking changes",
    "The section for breaking commits. Empty leaves them with their type.",
  ),
  other_section_title: setting(string, "", "The section for all other types. Empty drops them."),
  cascade_section_title: setting(string, "Dependencies", "The section for cascade lines."),
  cascade_changelog_format: setting(
    cascadeFormat,
    "Track `{upstream}` `{upstream_version}`",
    "The template of a cascade line.",
  ),
  finalize_strategy: setting(
    oneOf("consolidate", "promote", "annotate"),
    "consolidate",
    "What the changelog shows when a pre-release becomes final.",
  ),
  overlap_policy: setting(
    oneOf("error", "first-match", "allow", "all"),
    "error",
    "What happens to a file that two components' paths match.",
  ),
  bump_rules: setting(bumpRules, {}, "The bump for each commit type, laid over the defaults."),
  breaking_only_types: setting(
    list(text),
    undefined,
    "Commit types that ask for no bump unless they are breaking, whatever bump_rules says.",
  ),
  state_file: unset(text, "A JSON file that records each release."),
  root_changelog: unset(text, "A changelog for all components."),
  unknown_commit_policy: setting(
    oneOf("ignore", "patch", "error"),
    "ignore",
    "What a commit that is not conventional does.",
  ),
  sign_commits: setting(flag, false, "Sign release commits."),
  sign_tags: setting(flag, false, "Sign tags."),
  post_bump_policy: setting(oneOf("deny", "allow"), "deny", "Whether post_bump commands run."),
  trigger_policy: setting(
    oneOf("patch", "match-upstream"),
    "patch",
    "The bump that a component gets from one that it depends on.",
  ),
  sync_dependencies: setting(flag, undefined, "Rewrite ranges on sibling packages, and cascade."),
  deprecation_window: setting(
    integer(1),
    undefined,
    "The minor releases that must pass between a deprecation and its removal.",
  ),
  zero_major_policy: zeroMajorPolicy,
  fixed: setting(list(list(text)), undefined, "Groups that release together, at one version."),
  changelog_links: setting(flag, undefined, "Link commits, pull requests and comparisons."),
  repository_url: setting(
    v.pipe(string, v.regex(/^https?:\/\/[^\s/]+\/\S+$/, "must be like https://host/owner/repo")),
    undefined,
    "The repository's web address, in place of the origin remote's.",
  ),
  ...HISTORY_SETTINGS,
  ...PLANNING_SETTINGS,
  ...NOTES_SETTINGS,
  ...SHIPPING_SETTINGS,
});

const versionFile = {
  file: described(text, "The file's path."),
  key: unset(
    text,
    "A dotted path, a property's name, regex:PATTERN, regex-all:PATTERN, jsonpath:PATH, " +
      "xpath:PATH, find:markers or find:all. None for the whole file.",
  ),
  template: setting(
    v.pipe(template("version", "major", "minor", "patch"), v.nonEmpty("must not be empty")),
    undefined,
    "What to write in place of the whole version. Takes {version}, {major}, {minor} and {patch}.",
  ),
};

export const COMPONENT_NAME: v.GenericSchema<unknown, string> = v.pipe(
  string,
  v.regex(
    /^[A-Za-z0-9](?:[\w.-]{0,62}[A-Za-z0-9])?$/,
    'must be named with up to 64 letters, digits, "_", "." and "-", starting and ending with a ' +
      "letter or digit",
  ),
);

export const COMPONENT: v.GenericSchema<unknown, Omit<Component, "name">> = table({
  paths: described(
    v.pipe(list(text), v.nonEmpty("must list at least one pattern")),
    "The gitignore-style patterns of the files that this component owns.",
  ),
  exclude_paths: setting(list(text), [], "Patterns taken away from paths."),
  bump_files: setting(list(table(versionFile)), [], "Where the version is. The first is read."),
  mirrors: setting(
    list(table({
      ...versionFile,
      changelog_section: unset(string, "Overrides the section of the cascade line."),
      changelog_format: unset(cascadeFormat, "Overrides the template of the cascade line."),
    })),
    [],
    "Copies of the version. A copy's owner is released too.",
  ),
  depends_on: setting(list(text), [], "The components whose releases release this one."),
  changelog: unset(text, "The Markdown changelog's path."),
  writers: setting(list(WRITER), [], "Changelogs in a format of their own."),
  tag_format: unset(tagFormat, "Overrides the project's tag_format."),
  bump_policy: setting(
    oneOf("as-commit", "scoped"),
    "as-commit",
    "scoped caps commits with another scope at a patch.",
  ),
  bump_rules: setting(bumpRules, {}, "Laid over the project's bump_rules."),
  version_scheme: setting(oneOf("semver", "pep440"), "semver", "How pre-releases are written."),
  artifacts: setting(
    list(table({
      type: text,
      ref: v.pipe(template("version", "component"), v.nonEmpty("must not be empty")),
    })),
    [],
    "What a pipeline builds. ref takes {version} and {component}.",
  ),
  post_bump: setting(list(command), [], "Commands to run, with no shell, after files are written."),
  zero_major_policy: zeroMajorPolicy,
  ecosystem_checks: setting(
    flag,
    undefined,
    "False releases it even where its ecosystem's tools would refuse the version or the tag.",
  ),
  ...COMPONENT_HISTORY_SETTINGS,
  ...COMPONENT_PLANNING_SETTINGS,
  ...COMPONENT_SHIPPING_SETTINGS,
});

/** The `[component]` table. */
export const INCLUDES: v.GenericSchema<unknown, { path: { path: string }[] }> = table({
  path: setting(list(table({ path: text })), [], "Globs of files that declare more components."),
});

/** The `[plugins]` table. Each plugin checks its own keys. */
export const PLUGINS: v.GenericSchema<unknown, Record<string, Record<string, unknown>>> = tableOf(
  tableOf(v.unknown()),
) as v.GenericSchema<unknown, Record<string, Record<string, unknown>>>;
