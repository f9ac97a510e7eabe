// Comments that mark where a version is written, in any kind of file.

import type { TextFile } from "./disk.ts";
import { applySplices, type Splice } from "./format.ts";
import { noVersion, type VersionChange, type VersionKey } from "./keys/key.ts";
import { linesOf } from "../base/text.ts";
import { versionParts, versionsIn } from "./spelling.ts";

/** What every marker starts with: wharf's own spelling, and release-please's. */
export const MARKER_PREFIXES: readonly string[] = ["x-wharf-", "x-release-please-"];

const PREFIX = `(?:${MARKER_PREFIXES.join("|")})`;
const SCOPE = "(version-date|version|major|minor|patch|date)";
const LINE_MARKER = new RegExp(PREFIX + SCOPE);
const BLOCK_START = new RegExp(`${PREFIX}start-${SCOPE}`);
const BLOCK_END = new RegExp(`${PREFIX}end`);
/** A number of its own, as in `= 2` or `@v2`, and not the end of a word such as `int32`. */
const NUMBER = /(?<=(?:^|[^a-z\d])v?)\d+/gi;
const DATE = /\d{4}-\d\d-\d\d/;

type Scope = "version-date" | "version" | "major" | "minor" | "patch" | "date";

/** A line with a marker, or the lines of a marked block. */
interface Region {
  scope: Scope;
  /** The marker's line number. */
  line: number;
  lines: { text: string; start: number }[];
  /** A block whose end marker is missing. */
  isOpen: boolean;
}

/** `find:markers`. */
export const MARKED_LINES: VersionKey = {
  read(file) {
    const [first] = markedVersions(checkedRegions(file));
    if (first) return first.version;
    const remedy = "put the comment x-wharf-version on the line that has the version";
    throw noVersion(file, "no marked line holds a whole version", remedy);
  },
  write(file, change) {
    const splices = checkedRegions(file).flatMap((region) => {
      const found = region.lines.flatMap(({ text, start }) =>
        splicesIn(text, region.scope, change)
          .map((splice) => ({ ...splice, start: start + splice.start, end: start + splice.end }))
      );
      if (found.length === 0) {
        const wanted = region.scope === "date" ? "date like 2030-01-31" : "version";
        change.warn(`${file.name}:${region.line} has a marker, but no ${wanted} to replace`);
      }
      return found;
    });
    return applySplices(file.text, splices);
  },
};

/** The whole versions on a text's marked lines, each with its marker's line number. */
export function versionsAtMarkers(text: string): { version: string; line: number }[] {
  return markedVersions(regionsIn(text).filter(({ isOpen }) => !isOpen));
}

function markedVersions(regions: Region[]): { version: string; line: number }[] {
  return regions.filter(({ scope }) => scope.startsWith("version")).flatMap(({ line, lines }) =>
    lines.flatMap(({ text }) => versionsIn(text)).map(({ text }) => ({ version: text, line }))
  );
}

function checkedRegions(file: TextFile): Region[] {
  const regions = regionsIn(file.text);
  if (regions.length === 0) {
    const remedy = "put the comment x-wharf-version on each line that has the version";
    throw noVersion(file, "it has no marker", remedy);
  }
  const open = regions.find(({ isOpen }) => isOpen);
  if (!open) return regions;
  const remedy = "put the comment x-wharf-end after its last line";
  throw noVersion(file, `the block that starts on line ${open.line} never ends`, remedy);
}

function regionsIn(text: string): Region[] {
  const regions: Region[] = [];
  let block: Region | undefined;
  let start = 0;
  for (const [index, content] of linesOf(text).entries()) {
    const line = { text: content, start };
    start += content.length;
    const scope = LINE_MARKER.exec(content)?.[1] as Scope | undefined;
    const blockScope = BLOCK_START.exec(content)?.[1] as Scope | undefined;
    if (blockScope && !block) {
      block = { scope: blockScope, line: index + 1, lines: [], isOpen: true };
      regions.push(block);
    }
    // A line's own marker overrules its block's.
    if (scope) regions.push({ scope, line: index + 1, lines: [line], isOpen: false });
    else block?.lines.push(line);
    if (block && BLOCK_END.test(content)) {
      block.isOpen = false;
      block = undefined;
    }
  }
  return regions;
}

function splicesIn(line: string, scope: Scope, change: VersionChange): Splice[] {
  switch (scope) {
    case "version":
      return versionSplices(line, change);
    case "date":
      return dateSplices(line, change);
    case "version-date":
      return [...versionSplices(line, change), ...dateSplices(line, change)];
    default:
      return numberSplices(line, scope, change);
  }
}

/** Each copy of the component's version. A line with none has fallen behind: its first version. */
function versionSplices(line: string, { version, previous, spell }: VersionChange): Splice[] {
  const versions = versionsIn(line, [version, ...previous]);
  const old = versions.filter(({ isKnown }) => isKnown);
  return (old.length > 0 ? old : versions.slice(0, 1))
    .map((found) => ({ ...found, text: spell(found.text) }));
}

function numberSplices(
  line: string,
  part: "major" | "minor" | "patch",
  { version, previous }: VersionChange,
): Splice[] {
  const numbers = [...line.matchAll(NUMBER)];
  const old = previous.map((text) => versionParts(text)[part]);
  const number = numbers.find(([text]) => old.includes(text)) ?? numbers[0];
  if (!number) return [];
  const { index: start, 0: text } = number;
  return [{ start, end: start + text.length, text: versionParts(version)[part] }];
}

function dateSplices(line: string, { date }: VersionChange): Splice[] {
  const found = DATE.exec(line);
  if (!found) return [];
  return [{ start: found.index, end: found.index + found[0].length, text: date ?? found[0] }];
}
