// Where a component's tags, its version file and its changelog disagree.

import { tagName, versionSourceOf } from "../config/lookup.ts";
import type { Component } from "../config/types.ts";
import { shortSha } from "../history/commit.ts";
import type { History } from "../history/history.ts";
import { formatsOf } from "../history/version_tags.ts";
import { compareBases, compareVersions, isInDevelopment } from "../version/version.ts";
import { trustsFile } from "./current_version.ts";
import type { Doubt } from "./doubts.ts";
import { findLookalikeTags, type LookalikeTag } from "./lookalike_tags.ts";
import type { Standing, Standings } from "./standing.ts";
import { awaitsTag, raisedByHand } from "./untagged_releases.ts";
import { isPlaceholder } from "./written_version.ts";

type Remark = Omit<Doubt, "component">;

export async function versionDoubts(history: History, standings: Standings): Promise<Doubt[]> {
  const lookalikes = await findLookalikeTags(history, standings);
  const sharingTags = new Set(
    formatsOf(history.config).flatMap(({ components }) => components.length > 1 ? components : []),
  );
  return [...standings].flatMap(([component, standing]) => {
    const lookalike = lookalikes.get(component);
    const remarks = [
      filesAheadOfTags(history, component, standing),
      // A member of a group keeps its version through the releases that it has no part in.
      sharingTags.has(component) ? undefined : fileBehindTags(history, component, standing),
      changelogApart(component, standing),
      squashHoldsMore(history, component, standing),
      lookalike && tagsOfOtherFormat(history, component, { ...standing, lookalike }),
    ];
    return remarks.flatMap((remark) => remark ? { ...remark, component: component.name } : []);
  });
}

function filesAheadOfTags(
  history: History,
  component: Component,
  standing: Standing,
): Remark | undefined {
  const { version, floor, tag, reachedTag, written, change } = standing;
  const ahead = floor ?? (tag ? undefined : version);
  if (!ahead || !reachedTag || isInDevelopment(ahead)) return undefined;
  if (floor && awaitsTag(history, standing)) {
    return {
      level: "info",
      check: "release_untagged",
      message: `${ahead.text} is committed in ${shortSha(change!.sha)} and has no tag yet; ` +
        "`wharf bump --tag` makes it",
    };
  }
  if (raisedByHand(history, standing) || trustsFile(history.config, component)) return undefined;
  const file = ahead === written.inFile ? versionSourceOf(component) : component.changelog;
  const missingTag = tagName(history.config.project, component, ahead.text);
  const outcome = floor
    ? `so the next version is at least ${ahead.text}; if that one is out already,`
    : `and the changelog has releases in between, so ${ahead.text} is taken as released;`;
  return {
    level: "warning",
    check: "version_ahead_of_tags",
    message: `${file} has ${ahead.text}, but the newest tag is ${reachedTag.name}, ${outcome} ` +
      `tag its commit ${missingTag} (or run \`git fetch --tags\`), or set version_source = "file"`,
  };
}

function fileBehindTags(
  { config }: History,
  component: Component,
  { reachedTag, written: { inFile } }: Standing,
): Remark | undefined {
  if (!reachedTag || !inFile || isPlaceholder(inFile)) return undefined;
  if (compareVersions(inFile, reachedTag.version, component.version_scheme) >= 0) return undefined;
  const check = "version_behind_tags";
  const file = versionSourceOf(component);
  const found = `${file} has ${inFile.text}, but there is a tag ${reachedTag.name}`;
  if (trustsFile(config, component)) {
    return { level: "info", check, message: `${found}; version_source = "file" passes over it` };
  }
  return {
    level: "warning",
    check,
    message: `${found}, and the tag decides; if it is a stray one, delete it or set ` +
      `version_source = "file", and otherwise write ${reachedTag.version.text} in the file`,
  };
}

function changelogApart(
  component: Component,
  { version, source, written: { inFile, inChangelog: [listed] } }: Standing,
): Remark | undefined {
  if (!listed) return undefined;
  if (source === "changelog" && inFile && !isPlaceholder(inFile)) {
    return {
      level: "warning",
      check: "changelog_ahead",
      message:
        `${component.changelog} lists ${listed.text}, but ${versionSourceOf(component)} has ` +
        `${inFile.text}, so ${listed.text} is taken as released; write it in that file, or head ` +
        'the section "Unreleased" if it is not out yet',
    };
  }
  if (compareBases(listed, version) >= 0 || isInDevelopment(version)) return undefined;
  return {
    level: "info",
    check: "changelog_behind",
    message: `the newest release in ${component.changelog} is ${listed.text}, but the current ` +
      `version is ${version.text}; add the notes that are missing`,
  };
}

/** The squash of a release branch is taken as released, though the branch may have gone on. */
function squashHoldsMore(
  { commits, ownership }: History,
  component: Component,
  { releaseBranch, arrival, tag, commits: counted }: Standing,
): Remark | undefined {
  if (!releaseBranch || !arrival || !tag) return undefined;
  if (counted.some(({ sha }) => sha === arrival.sha)) return undefined;
  const { files, isRelease } = commits.get(arrival.sha)!;
  const released = new Set(releaseBranch.flatMap((commit) => commit.files));
  const extra = files.find((file) =>
    !released.has(file) && ownership.matching(file).includes(component)
  );
  const isSquash = files.some((file) => released.has(file));
  if (extra === undefined || isRelease || !isSquash) return undefined;
  return {
    level: "warning",
    check: "squash_beyond_tag",
    message: `commit ${shortSha(arrival.sha)} brought ${tag.version.text} here and counts as ` +
      `released, but it also changes ${extra}, which the branch of ${tag.name} did not; ` +
      "if that is new, release it with --force",
  };
}

function tagsOfOtherFormat(
  { config }: History,
  component: Component,
  { lookalike, floor, version }: Standing & { lookalike: LookalikeTag },
): Remark {
  const missingTag = tagName(config.project, component, (floor ?? version).text);
  const format = `${lookalike.prefix.replace(/[{}]/g, "$&$&")}{version}`;
  return {
    level: "warning",
    check: "tags_of_other_format",
    message: `there is no tag ${missingTag}, but there is ${lookalike.name}; ` +
      `if that is its own, set its tag_format = "${format}"`,
  };
}
