// A Markdown changelog as a list of blocks, each of which keeps its bytes.

import { lineEndingOf } from "../base/text.ts";

/** Splits before each heading of one level. The first block is what precedes them, if only "". */
export function splitAtHeadings(text: string, marker: "## " | "### "): string[] {
  const blocks = [""];
  let closing: RegExp | undefined;
  for (const line of linesOf(text)) {
    if (closing) {
      if (closing.test(line)) closing = undefined;
    } else if (line.startsWith(marker)) {
      blocks.push("");
    } else {
      // A heading in a code block or a comment is an example, not a release.
      const fence = /^ {0,3}(```+(?!.*`)|~~~+)/.exec(line)?.[1];
      if (fence) closing = new RegExp(`^ {0,3}${fence}+\\s*$`);
      else if (/^<!--(?!.*-->)/.test(line)) closing = /-->/;
    }
    blocks[blocks.length - 1] += line;
  }
  return blocks;
}

/** Each with its line ending. */
export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The first word of a release's heading, without brackets. */
export function headingWord(block: string): string {
  return /^## +\[?([^\s\]]*)/.exec(block)?.[1] ?? "";
}

/** Puts a release first, below the preamble and any `Unreleased`. It is given with "\n" endings. */
export function insertRelease(
  [preamble, ...blocks]: string[],
  release: string,
  original: string,
): string {
  const eol = lineEndingOf(original);
  const found = blocks.findIndex((block) => !/^unreleased/i.test(headingWord(block)));
  const at = found < 0 ? blocks.length : found;
  let before = preamble + blocks.slice(0, at).join("");
  const after = blocks.slice(at).join("");
  while (before !== "" && !/\n\r?\n$/.test(before)) before += eol;
  return before + release.replaceAll("\n", eol) + (after && eol + after);
}
