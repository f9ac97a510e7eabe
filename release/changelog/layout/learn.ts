// Works out a changelog's layout from the releases that it already has.

import { mostCommon } from "../../base/most_common.ts";
import { linesOf } from "../../base/text.ts";
import type { ProjectConfig } from "../../config/types.ts";
import { headingsOf } from "../../files/changelog_headings.ts";
import {
  type Block,
  type Changelog,
  isListItem,
  isRule,
  itemsOf,
  notesIn,
  splitSections,
} from "../document.ts";
import { compareUrl, type Site, siteAt } from "../links.ts";
import { dialectOf, gistOfTitle } from "./dialects.ts";
import { learnEntryLayout } from "./entries.ts";
import { headingLike, headOf } from "./headings.ts";
import type { HeadedRelease, Layout } from "./layout.ts";

/** Habits change, so only the newest releases and entries are asked. */
const RECENT_RELEASES = 30;
const RECENT_ENTRIES = 20;

/** `own` settles whatever the file does not show. */
export function learnLayout(changelog: Changelog, own: Layout, project: ProjectConfig): Layout {
  const { preamble, blocks } = changelog;
  const releases = blocks.filter(({ heading }) => heading.version).slice(0, RECENT_RELEASES);
  const bodies = releases.map(notesIn);
  const allHeadings = bodies.map(headingsOf);
  // A heading below a section's is the title of one entry.
  const headings = allHeadings.map((all) => all.filter(({ level }) => level <= all[0]!.level));
  const titles = headings.map((inRelease) => inRelease.map(({ title }) => title));
  const items = bodies.flatMap(entriesIn).slice(0, RECENT_ENTRIES);
  const bullet = items[0]?.slice(0, 2) ?? own.entry.bullet;
  const dialect = dialectOf(titles.flat(), { preamble, bullet });
  if (releases.length === 0) return { ...own, dialect };

  const isConventional = dialect.name === "conventional";
  const usual = isConventional ? { ...own.entry, scope: CONVENTIONAL_SCOPE } : own.entry;
  const entry = learnEntryLayout(items, usual);
  const repository = own.repository ?? repositoryIn(releases, project);
  if (isConventional && entry.commit?.url && repository) {
    entry.requestUrl ??= `${repository.url}/issues/`;
  }
  const sectionLevel = mostCommon(headings.flat().slice(0, 10).map(({ level }) => level));
  const hasPlainLists = items.length > 0 && titles.slice(0, 5).flat().length === 0;
  const sectionMarks = "#".repeat(sectionLevel ?? Math.max(3, releases[0]!.heading.level + 1));
  const hasTitledEntries = allHeadings.flat().length > headings.flat().length;
  return {
    dialect,
    heading(release) {
      const heading = headingLike(releases, release);
      const isSecond = releases.length === 1 && isConventional && entry.commit?.url;
      return isSecond ? withComparison(heading, release, repository) : heading;
    },
    titles: hasPlainLists ? null : usualOrder(titles),
    sectionMarks,
    gaps: learnGaps(releases, { own, isLast: releases.length === blocks.length }),
    entry: hasTitledEntries ? { ...entry, titleMarks: `${sectionMarks}#` } : entry,
    repository,
  };
}

const CONVENTIONAL_SCOPE: Layout["entry"]["scope"] = ["**", ":** "];

/** The entries for changes. Those about dependencies and breaking changes have forms of their own. */
function entriesIn(body: string): string[] {
  const isOrdinary = (section: string) =>
    !/^(breaking|dependencie)/.test(gistOfTitle(headingsOf(section)[0]?.title ?? ""));
  return splitSections(body).filter(isOrdinary).flatMap(itemsOf)
    .filter((item) => isListItem(item) && !/^. +Updated dependencies/.test(item));
}

function repositoryIn(releases: Block[], project: ProjectConfig): Site | null {
  const link = /\((https?:\/\/[^\s()]+?)(?:\/-)?\/(?:compare|commit)\//;
  const url = releases.map(({ text }) => link.exec(text)?.[1]).find((url) =>
    url && URL.canParse(url)
  );
  return url ? siteAt(url, project) : null;
}

/** A first release has nothing to compare with, so its heading does not show the link. */
function withComparison(
  heading: string,
  { version, tag, previousTag }: HeadedRelease,
  repository: Site | null,
): string {
  if (!repository || !previousTag || heading.includes("](")) return heading;
  const link = `[${version}](${compareUrl(repository, previousTag, tag)})`;
  return heading.replace(` ${version} `, () => ` ${link} `);
}

/** Every title once. A title goes before those that it stands before in the newest release with it. */
function usualOrder(titlesByRelease: string[][]): string[] {
  const order: string[] = [];
  const placeOf = (title: string) =>
    order.findIndex((known) => gistOfTitle(known) === gistOfTitle(title));
  // A release with one section says nothing about the order.
  const telling = titlesByRelease.toSorted((a, b) => Number(b.length > 1) - Number(a.length > 1));
  for (const titles of telling) {
    for (const [index, title] of titles.entries()) {
      if (placeOf(title) !== -1) continue;
      const following = titles.slice(index + 1).map(placeOf).find((place) => place !== -1);
      order.splice(following ?? order.length, 0, title);
    }
  }
  // The newest spelling of each title is the one to use.
  const newestFirst = titlesByRelease.flat();
  return order.map((title) =>
    newestFirst.find((used) => gistOfTitle(used) === gistOfTitle(title))!
  );
}

function learnGaps(
  releases: Block[],
  { own, isLast }: { own: Layout; isLast: boolean },
): Layout["gaps"] {
  const bodies = releases.map(notesIn);
  const firstFound = (pattern: RegExp) =>
    bodies.map((body) => pattern.exec(body)?.[1]).find((gap) => gap !== undefined);
  const betweenEntries = bodies.slice(0, 5).flatMap((body) =>
    [...body.matchAll(/^[-*+] .*\n(\n?)(?=[-*+] )/gm)].map(([, gap]) => gap!)
  );
  // What ends the last block of a file is no gap.
  const followed = isLast ? releases.slice(0, -1) : releases;
  const belowHeading = /\n(\n*)$/.exec(headOf(releases[0]!))![1]!;
  return {
    afterTitle: firstFound(/^#+ .*\n(\n*)[-*+] /m) ?? own.gaps.afterTitle,
    betweenEntries: mostCommon(betweenEntries) ?? own.gaps.betweenEntries,
    betweenSections: firstFound(/^[-*+] .*\n(\n*)#+ /m) ?? belowHeading,
    afterRelease: mostCommon(followed.slice(0, 3).map(gapAfter)) || own.gaps.afterRelease,
  };
}

/** The blank lines, and any rule, at the end of a block. */
function gapAfter({ body }: Block): string {
  const lines = linesOf(body.replaceAll("\r\n", "\n"));
  const last = lines.findLastIndex((line) => line.trim() !== "" && !isRule(line));
  return lines.slice(last + 1).join("");
}
