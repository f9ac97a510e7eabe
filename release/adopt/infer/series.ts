// Tags that differ only in their version, and the names that such tags give to a package.

import { baseName } from "../../base/paths.ts";
import type { Found } from "../../ecosystems/common/found.ts";
import { literal } from "../../ecosystems/common/tags.ts";
import type { DatedTag } from "../../git/recent.ts";
import {
  buildNumberOf,
  compareVersions,
  parseVersion,
  type Version,
} from "../../version/version.ts";
import type { Candidate } from "../candidate.ts";
import type { Past } from "./past.ts";

/** A version has three numbers here, since `v1` and `v1.2` are tags that move. */
const VERSION_AT_END = /^(.*?)(?<![\d.])(\d+\.\d+\.\d+(?:[-+.]?[0-9A-Za-z][\w.+-]*)?)$/;
/** The words before a version that name no package. */
const NAMELESS = /^(?:|releases?|rel|version|ver|r)$/;
/** A build of one commit, such as 0.0.0-nightly-3254bf9, which is no release. */
const SNAPSHOT = /^0\.0\.0-/;

const FIRST_YEAR = 2000;
/** What sat through this many of the others' releases is not waiting for one of its own. */
export const RELEASES_SAT_OUT = 5;

export interface SeriesTag extends DatedTag {
  version: Version;
}

export interface Series {
  /** As a `tag_format`. */
  format: string;
  /** The text before the version, with no separator or "v" at its end, as `plainName` spells it. */
  stem: string;
  /** Newest first. */
  tags: SeriesTag[];
}

/** The series whose last tag is the newest comes first. */
export function seriesOf(tags: readonly DatedTag[]): Series[] {
  const split = tags.flatMap((tag) => {
    const [, prefix = "", text = ""] = VERSION_AT_END.exec(tag.name) ?? [];
    const version = parseVersion(text);
    return version && !SNAPSHOT.test(text) ? { prefix, tag: { ...tag, version } } : [];
  });
  return [...Map.groupBy(split, ({ prefix }) => prefix)].map(([prefix, members]) => ({
    format: `${literal(prefix)}{version}`,
    stem: plainName(prefix.replace(/(?:^|[^a-z0-9]+)v?$/i, "")),
    tags: members.map(({ tag }) => tag)
      .sort(newestFirst),
  }));
}

/** The tags that exist in a component's format. */
export function seriesFor({ settings }: Candidate, { series }: Past): Series | undefined {
  return series.find(({ format }) => format === settings.tag_format);
}

/** The series that are in these components' formats, the one with the newest tag first. */
export function seriesOfAll(components: Candidate[], { series }: Past): Series[] {
  const formats = new Set(components.map(({ settings }) => settings.tag_format));
  return series.filter(({ format }) => formats.has(format));
}

function newestFirst(a: SeriesTag, b: SeriesTag): number {
  return b.time - a.time || compareVersions(b.version, a.version) ||
    (buildNumberOf(b.version) ?? 0) - (buildNumberOf(a.version) ?? 0);
}

/** Its tags on this branch, where there are enough: another branch's may be newer by date. */
export function tagsOnBranch({ tags }: Series, { commits }: Past): SeriesTag[] {
  const recent = new Set(commits.map(({ sha }) => sha));
  const own = tags.filter(({ sha }) => recent.has(sha));
  return own.length > 1 ? own : tags;
}

/** Whether its tags are like `v1.2.3` or `release-1.2.3`. */
export function isNameless({ stem }: Series): boolean {
  return NAMELESS.test(stem);
}

/** A date such as 2026.07.30 names a day of releases, and no version that commits lead to. */
export function isDated({ tags: [newest] }: Series): boolean {
  return newest!.version.release[0]! >= FIRST_YEAR;
}

/** Whether it ended before any of these began, or has been silent for long while they went on. */
export function wasReplacedBy({ tags }: Series, others: Series[]): boolean {
  const end = tags[0]!.time;
  if (others.length > 0 && others.every((other) => other.tags.at(-1)!.time >= end)) return true;
  const later = others.flatMap((other) => other.tags).filter(({ time }) => time > end);
  const pauses = tags.slice(1, RELEASES_SAT_OUT).map(({ time }, index) => tags[index]!.time - time);
  const longPause = 2 * Math.max(0, ...pauses);
  return new Set(later.map(({ sha }) => sha)).size >= RELEASES_SAT_OUT &&
    later.some(({ time }) => time - end > longPause);
}

/** Whether its last tag only doubles another's, long after the series had ended. */
export function endsInStrayTag(series: Series, others: Series[]): boolean {
  const [last, ...earlier] = series.tags;
  const isDouble = others.some(({ tags }) => tags.some(({ sha }) => sha === last!.sha));
  return isDouble && (earlier.length === 0 || wasReplacedBy({ ...series, tags: earlier }, others));
}

/** What a tag may call a package, the most telling name first. */
export function namesOf({ packageName, directory, name }: Found): string[] {
  const lastPart = packageName?.split(/[:/]/).at(-1);
  return [packageName, directory, name, lastPart, baseName(directory)]
    .filter((text) => text !== undefined && text !== "") as string[];
}

/** How well a series names a package: 0 is best, and undefined is not at all. */
export function nameRank({ stem }: Series, found: Found): number | undefined {
  const stems = [stem, stem.replace(/^releases?-|-release$/, "")];
  // A tag may run the words of a name together.
  const joined = stems.map((words) => words.replaceAll("-", ""));
  const rank = namesOf(found).findIndex((name) =>
    joined.includes(plainName(name).replaceAll("-", ""))
  );
  return rank < 0 ? undefined : rank;
}

/** One spelling for `@scope/my_name` and `scope-my-name`. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/^@/, "").replace(/[-_./:@]+/g, "-");
}
