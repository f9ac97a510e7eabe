// The settings that a repository's files and past call for, where no importer has set them.

import { describeError, ReleaseError } from "../../base/errors.ts";
import { baseName } from "../../base/paths.ts";
import type { Config } from "../../config/types.ts";
import { isLockFile } from "../../ecosystems/all.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import type { DependencyLink } from "../../read/dependencies/link.ts";
import { readDependencyLinks } from "../../read/dependencies/read.ts";
import { raise } from "../../version/bump_kind.ts";
import { parseVersion } from "../../version/version.ts";
import type { ProjectSettings, Proposal } from "../candidate.ts";
import { shareFiles } from "../overlaps.ts";
import { configOf } from "../render.ts";
import { settle } from "../settle.ts";
import { casesOf, type Evidence } from "./cases.ts";
import { fixForcedGroups } from "./forced_groups.ts";
import { componentSettings, type Habits, learnHabits } from "./habits.ts";
import { messageSettings, plainMessageSettings } from "./messages.ts";
import { addFirstVersions, addNumbering } from "./numbering.ts";
import type { Past } from "./past.ts";
import { raisesByHand, trustFilesOfSkippedTags } from "./raised_versions.ts";
import { followReleaseBranches } from "./release_branches.ts";
import { releaseCommitPattern } from "./release_commits.ts";
import { readPastReleases } from "./releases.ts";

/** GitHub starts no workflow for a push of more tags than this. */
const TAGS_PER_PUSH = 3;
/** The longest subject that git's tools and the forges show whole. */
const LONGEST_SUBJECT = 72;

export async function addInferredSettings(
  proposal: Proposal,
  { tree, past, learnsRules }: { tree: Tree; past: Past; learnsRules: boolean },
): Promise<void> {
  const project = proposal.project = {
    ...messageSettings(past),
    ...fileSettings(proposal, tree),
    ...proposal.project,
  };
  addNumbering(proposal, past);
  if (project.version_source !== "file") {
    await followReleaseBranches(proposal.components, past);
    await trustFilesOfSkippedTags(proposal.components, past);
  }
  const config = draftConfig(proposal, tree);
  let links = project.sync_dependencies === false ? [] : readLinks(config, tree);
  await fixForcedGroups(proposal, { past, links });
  const narrow = project.sync_dependencies ? undefined : findNarrowRange(links, proposal);
  if (narrow) {
    tree.warnings.push(
      `sync_dependencies is left off: ${narrow.file} has "${narrow.range!.value}", which wharf ` +
        "cannot move to the next minor version; give it a single lower bound, and turn that on",
    );
    links = [];
  }
  // Only where there are links, and so where the planner's own reader works.
  project.sync_dependencies = links.length > 0 || undefined;
  if (links.length === 0) {
    delete project.release_dependents;
    delete project.release_dev_dependents;
  }

  const releases = await readPastReleases(config, past);
  const all = [...releases.values()].flat();
  project.release_commit_pattern = releaseCommitPattern(past, all, project.release_commit_pattern);
  if (!learnsRules) return;
  addFirstVersions(proposal, past);
  Object.assign(project, plainMessageSettings(past, project));
  if (all.length > 0) learnFromReleases(proposal, { config, tree, past, releases, links });
  if (project.unknown_commit_policy !== undefined) {
    // Such commits make releases, so the notes must list them.
    project.other_section_title ??= "Changes";
    project.changelog_style ??= "follow";
  }
}

function learnFromReleases(
  proposal: Proposal,
  { config, tree, past, releases, links }: Evidence & { tree: Tree },
): void {
  const { project } = proposal;
  // The rules are tried on top of all that is settled by now.
  const settled = { ...config, project: draftConfig(proposal, tree).project };
  if (raisesByHand(releases, past, settled.project)) project.raised_version = "release";
  const cases = casesOf({ config: settled, past, releases, links });
  applyHabits(learnHabits(cases, settled.project), proposal);
}

/** Another tool may allow a value that wharf does not. The user has no wharf.toml to mend yet. */
function draftConfig(proposal: Proposal, { root }: Tree): Config {
  try {
    return configOf(settle(proposal), root);
  } catch (cause) {
    if (!(cause instanceof ReleaseError)) throw cause;
    throw new ReleaseError(cause.code, `cannot work out a valid config: ${cause.message}`, {
      cause,
      remedy: "correct the value where it comes from, or pass `--from none` or `--bare`",
    });
  }
}

function fileSettings({ components }: Proposal, { files }: Tree): ProjectSettings {
  const settings: ProjectSettings = {};
  if (shareFiles(components, files)) settings.overlap_policy = "all";
  if (files.some((file) => isLockFile(baseName(file)))) settings.update_lock_files = true;
  const changelogs = new Set(components.map(({ changelog }) => changelog));
  if (files.some((file) => changelogs.has(file))) settings.changelog_style = "follow";
  const tagFormats = new Set(components.map(({ settings }) => settings.tag_format));
  if (tagFormats.size > TAGS_PER_PUSH) settings.tags_per_push = TAGS_PER_PUSH;

  const steps = components.map(({ name, version = "1.0.0" }) => `${name} ${version} -> ${version}`);
  if (`chore(release): bump ${steps.join(", ")}`.length > LONGEST_SUBJECT) {
    settings.release_commit_message = "chore(release): publish\n\n{body}";
  }
  return settings;
}

function readLinks(config: Config, { warnings }: Tree): DependencyLink[] {
  try {
    return readDependencyLinks(config).filter(({ upstream, dependent, range }) =>
      upstream !== dependent || range !== undefined
    );
  } catch (error) {
    warnings.push(`sync_dependencies is left off: ${describeError(error)}`);
    return [];
  }
}

/** A range that would stop the plan as soon as its package has a feature. */
function findNarrowRange(
  links: DependencyLink[],
  { components }: Proposal,
): DependencyLink | undefined {
  const versions = new Map(
    components.map(({ name, version = "" }) => [name, parseVersion(version)]),
  );
  return links.find(({ upstream, range }) => {
    const current = versions.get(upstream);
    return current && range && range.retarget(raise(current, "minor")) === undefined;
  });
}

function applyHabits(habits: Habits, { project, components }: Proposal): void {
  const { bump_policy: _policy, needsScope: _needsScope, ...rules } = habits;
  Object.assign(project, rules, { bump_rules: { ...project.bump_rules, ...rules.bump_rules } });
  if (!components.some(({ version }) => version === undefined || /^v?0\./.test(version))) {
    delete project.zero_major_policy;
    delete project.zero_feature_policy;
  }
  for (const { name, settings } of components) {
    Object.assign(settings, componentSettings(habits, name));
  }
}
