// A Markdown changelog as a list of blocks, each of which keeps its bytes.

import { lineEndingOf, linesOf } from "../base/text.ts";
import { type Heading, headingsOf, isUnreleased } from "../files/changelog_headings.ts";
import { namesRelease, type Version } from "../version/version.ts";

/** A release, `Unreleased`, or another part of a changelog at their level. */
export interface Block {
  /** All of it: `leadIn`, the heading, then `body`. */
  text: string;
  /** What stands above the heading and belongs to it, such as an anchor. */
  leadIn: string;
  heading: Heading;
  body: string;
}

export interface Changelog {
  /** The title and introduction; "" when the file starts with a release. */
  preamble: string;
  blocks: Block[];
}

const ANCHOR = /^\s*(<(a|span|div)\s+(name|id)=[^>]*>\s*(<\/\2>)?|\([\w.-]+\)=)\s*$/i;
const COMMENT = /^\s*<!--.*-->\s*$/;
/** A comment that tells a tool where new releases go. It stays above them all. */
const INSERTION_MARK = /next-header|insert|below|start|version list|placeholder|changelog/i;

export function parseChangelog(text: string): Changelog {
  const starts: Heading[] = [];
  const headings = headingsOf(text);
  const listsVersions = headings.some(({ version }) => version !== undefined);
  for (const heading of headings) {
    // Above the first release, a heading with no version or date is part of the introduction.
    const isSubtitle = listsVersions && starts.length === 0 && !isUnreleased(heading) &&
      !/\d/.test(heading.title);
    if (!isSubtitle && startsBlock(heading, starts.at(-1))) starts.push(heading);
  }
  const offsets = starts.map(({ start }, index) => {
    const above = text.slice(starts[index - 1]?.end ?? 0, start);
    return start - leadInOf(above).length;
  });
  const blocks = starts.map((heading, index): Block => {
    const [start, end] = [offsets[index]!, offsets[index + 1]];
    return {
      text: text.slice(start, end),
      leadIn: text.slice(start, heading.start),
      heading,
      body: text.slice(heading.end, end),
    };
  });
  return { preamble: text.slice(0, offsets[0]), blocks };
}

function startsBlock(heading: Heading, open: Heading | undefined): boolean {
  if (heading.version || isUnreleased(heading)) return true;
  if (!open) return heading.level === 2;
  // Some changelogs head a release with "#", and its parts with "##".
  return heading.level <= Math.min(open.level, 2);
}

/** The end of a text, as far as it belongs to the heading that follows. */
function leadInOf(above: string): string {
  const lines = linesOf(above);
  let first = lines.length;
  for (let at = lines.length - 1; at >= 0; at--) {
    const line = lines[at]!;
    const isAttachedComment = at === first - 1 && COMMENT.test(line) && !INSERTION_MARK.test(line);
    if (ANCHOR.test(line) || isAttachedComment) first = at;
    else if (line.trim() !== "") break;
  }
  return lines.slice(first).join("");
}

/** The block that a version heads, if there is one. */
export function blockOf({ blocks }: Changelog, version: Version): Block | undefined {
  return blocks.find(({ heading }) =>
    heading.version !== undefined && namesRelease(heading.version, version)
  );
}

/** Splits a release's text before each heading in it. The first part may be "". */
export function splitSections(text: string): string[] {
  const starts = [0, ...headingsOf(text).map(({ start }) => start)];
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

/** Lines, except that a list item is one with its indented lines and paragraphs. */
export function itemsOf(text: string): string[] {
  const items: string[] = [];
  let blanks: string[] = [];
  for (const line of linesOf(text)) {
    if (line.trim() === "") {
      blanks.push(line);
      continue;
    }
    const continuesItem = /^[ \t]/.test(line) && isListItem(items.at(-1) ?? "");
    if (continuesItem) items[items.length - 1] += blanks.join("") + line;
    else items.push(...blanks, line);
    blanks = [];
  }
  return [...items, ...blanks];
}

export function isListItem(text: string): boolean {
  return /^[-*+] /.test(text) && !isRule(text);
}

/** A line such as `---` or `- - -`. */
export function isRule(line: string): boolean {
  return /^([-*_])( *\1){2,}\s*$/.test(line);
}

export function isLinkDefinition(line: string): boolean {
  return /^\[[^\]]+\]: \S/.test(line);
}

/** A release's notes, without the link definitions and the rule that may end its block. */
export function notesIn({ body }: Block): string {
  const lines = linesOf(body.replaceAll("\r\n", "\n"));
  const last = lines.findLastIndex((line) =>
    line.trim() !== "" && !isLinkDefinition(line) && !isRule(line)
  );
  return lines.slice(0, last + 1).join("").replace(/^\n+/, "").trimEnd();
}

/**
 * The changelog with a release on top, below the preamble and any `Unreleased`. The release is
 * given with "\n" endings, and `gap` parts it from the next one.
 */
export function insertRelease(
  { preamble, blocks }: { preamble: string; blocks: Pick<Block, "text" | "heading">[] },
  release: string,
  { gap = "\n", keepsPreamble = false }: { gap?: string; keepsPreamble?: boolean } = {},
): string {
  const textOf = (part: typeof blocks) => part.map(({ text }) => text).join("");
  const eol = lineEndingOf(preamble + textOf(blocks));
  const newest = blocks.findIndex(({ heading }) => !isUnreleased(heading));
  const isFirst = newest === -1;
  const lines = linesOf(preamble + textOf(isFirst ? blocks : blocks.slice(0, newest)));
  // Link definitions at the end of the file stay at its end.
  const lastProse = lines.findLastIndex((line) => line.trim() !== "" && !isLinkDefinition(line));
  const after = isFirst
    ? lines.splice(lastProse + 1).join("").trimStart()
    : textOf(blocks.slice(newest));

  let before = lines.join("");
  const needsBlankLine = isFirst || !keepsPreamble;
  while (needsBlankLine && before !== "" && !/\n\r?\n$/.test(before)) before += eol;
  const parting = isFirst ? "\n" : gap;
  return before + (release + (after && parting)).replaceAll("\n", eol) + after;
}
