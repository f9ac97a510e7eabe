// Tags that fit no component's format, and look like a component's own all the same.

import { baseName, dirName } from "../base/paths.ts";
import { versionSourceOf } from "../config/lookup.ts";
import type { Component } from "../config/types.ts";
import type { History } from "../history/history.ts";
import { compilePatterns } from "../history/patterns.ts";
import type { VersionTag } from "../history/version_tags.ts";
import { compareVersions, parseVersion, type Version } from "../version/version.ts";
import type { CurrentVersion } from "./current_version.ts";
import { readVersionsAt } from "./written_version.ts";

export interface LookalikeTag extends VersionTag {
  /** The text before the version. */
  prefix: string;
}

interface Candidate {
  component: Component;
  tag: LookalikeTag;
  /** Whether the tag has the component's name in it. */
  isNamed: boolean;
  /** Whether it has the component's current version. */
  isCurrent: boolean;
}

/** A tag that ends in what may be a version. Of thousands, few need their version parsed. */
interface UnclaimedTag extends Omit<LookalikeTag, "version"> {
  /** Its first three numbers. */
  base: string;
}

/** The tags that have one prefix. */
interface Format {
  /** What the prefix calls a component; "" when it has no name in it. */
  name: string;
  /** The tags of each release number, so that no component has to look through all of them. */
  byBase: Map<string, UnclaimedTag[]>;
  tags: UnclaimedTag[];
}

const PREFIX_AND_NUMBERS = /^(.*?)(?<![\d.])(\d+)\.(\d+)\.(\d+)/;

/** The likeliest such tag for each component whose own version has no tag. */
export async function findLookalikeTags(
  history: History,
  currents: Map<Component, CurrentVersion>,
): Promise<Map<Component, LookalikeTag>> {
  const untagged = [...currents].filter(([, { tag, floor }]) => !tag || floor);
  if (untagged.length === 0) return new Map();
  const formats = [...Map.groupBy(unclaimedTags(history), ({ prefix }) => prefix).values()]
    .map(formatOf);
  const isAlone = history.config.components.length === 1;
  const candidates = untagged.flatMap(([component, current]) =>
    candidatesFor(component, current, { formats, isAlone })
  );

  const rank = ({ isNamed, isCurrent }: Candidate) => Number(isNamed) + Number(isCurrent);
  const likeliestFirst = (isAlone ? candidates : await withoutCoincidences(history, candidates))
    .sort((a, b) => rank(b) - rank(a));
  const byComponent = Map.groupBy(likeliestFirst, ({ component }) => component);
  return new Map([...byComponent].map(([component, [best]]) => [component, best!.tag]));
}

function unclaimedTags(history: History): UnclaimedTag[] {
  const { config, repository } = history;
  const claimed = new Set<string>();
  for (const component of config.components) {
    for (const { name } of history.allTags(component)) claimed.add(name);
  }
  const unclaimed: UnclaimedTag[] = [];
  for (const [name, sha] of repository.tags) {
    const match = claimed.has(name) ? null : PREFIX_AND_NUMBERS.exec(name);
    if (match) {
      unclaimed.push({ name, sha, prefix: match[1]!, base: match.slice(2).map(Number).join(".") });
    }
  }
  return unclaimed;
}

function formatOf(tags: UnclaimedTag[]): Format {
  return { name: nameIn(tags[0]!.prefix), byBase: Map.groupBy(tags, ({ base }) => base), tags };
}

/** Those that do end in a version. */
function withVersions(tags: UnclaimedTag[] = []): LookalikeTag[] {
  return tags.flatMap(({ name, sha, prefix }) => {
    const version = parseVersion(name.slice(prefix.length));
    return version ? { name, sha, prefix, version } : [];
  });
}

function majorMinorPatch({ release }: Version): string {
  return release.slice(0, 3).join(".");
}

/** One tag of each format that has the component's name, or no name at all. */
function candidatesFor(
  component: Component,
  { floor, version, reachedTag }: CurrentVersion,
  { formats, isAlone }: { formats: Format[]; isAlone: boolean },
): Candidate[] {
  const names = namesOf(component);
  return formats.flatMap(({ name, byBase, tags }) => {
    const isNamed = names.has(name) || names.has(baseName(name));
    if (!isNamed && name !== "") return [];
    const current = withVersions(byBase.get(majorMinorPatch(floor ?? version)))
      .find((tag) => compareVersions(tag.version, floor ?? version) === 0);
    // Where it has tags of its own, those from before a change of format are no news.
    if (!current && reachedTag) return [];
    // Among several components, nothing would tie such a tag to this one.
    if (!current && !isNamed && !isAlone) return [];
    const tag = current ??
      withVersions(tags).sort((a, b) => compareVersions(b.version, a.version))[0];
    return tag ? { component, tag, isNamed, isCurrent: current !== undefined } : [];
  });
}

/** Among several components, a tag with no name is the one's whose files had its version then. */
async function withoutCoincidences(
  history: History,
  candidates: Candidate[],
): Promise<Candidate[]> {
  const nameless = candidates.filter(({ isNamed }) => !isNamed);
  const held = await readVersionsAt(
    history,
    nameless.map(({ component, tag }) => ({ component, commit: tag.sha })),
  );
  const confirmed = nameless.filter(({ tag }, index) => held[index]?.text === tag.version.text);
  return [...candidates.filter(({ isNamed }) => isNamed), ...confirmed];
}

/** What a tag might call a component: its name or its directory, whole or by the last part. */
function namesOf(component: Component): Set<string> {
  const directories = [
    dirName(versionSourceOf(component) ?? ""),
    ...compilePatterns(component.paths.slice(0, 1)).prefixes,
  ];
  const names = [component.name, ...directories].flatMap((name) => [name, baseName(name)]);
  return new Set(names.map(simplified).filter((name) => name !== ""));
}

function nameIn(prefix: string): string {
  return simplified(prefix.replace(/(?<![a-z])v$/i, ""));
}

function simplified(name: string): string {
  return name.toLowerCase().replace(/^@|[-_/@.]+$/g, "").replaceAll("_", "-");
}
