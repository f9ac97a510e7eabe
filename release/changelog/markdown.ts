import { escapeControls } from "../base/text.ts";

const CODE_SPAN = /(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)/g;

/** Text as Markdown that renders as that text. Code spans are kept, and nothing is escaped in vain. */
export function escapeMarkdown(text: string): string {
  const line = escapeControls(text.replaceAll("\n", " "));
  const spans: string[] = [];
  // No NUL is left in the line, so one can stand for each code span.
  const prose = line.replace(CODE_SPAN, (span) => (spans.push(span), "\0"));
  return escapeProse(prose).replace(/\0/g, () => spans.shift()!);
}

function escapeProse(prose: string): string {
  let escaped = prose.replace(/\\(?=[!-/:-@[-`{-~\0]|$)/g, "\\\\")
    .replace(/&(?=#?\w+;)/g, "&amp;")
    .replaceAll("`", "\\`");
  if (prose.includes("<")) escaped = escaped.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  if (/\][(:[]/.test(prose)) escaped = escaped.replace(/[[\]]/g, "\\$&");
  if (/\*[^\s*].*\*|\*\S$/.test(prose)) escaped = escaped.replaceAll("*", "\\*");
  if (/(^|\W)_.*_(\W|$)/.test(prose)) escaped = escaped.replaceAll("_", "\\_");
  if (/~[^\s~].*\S~|~[^\s~]~/.test(prose)) escaped = escaped.replaceAll("~", "\\~");
  // At the start of a list item, these would open a block of their own.
  return escaped.replace(/^(?:#+ |[-+*] |>|~~~)/, "\\$&").replace(/^(\d+)([.)] )/, "$1\\$2");
}

/** A code span that holds any text. */
export function code(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, padding] = ["`".repeat(longestRun + 1), longestRun > 0 ? " " : ""];
  return `${fence}${padding}${escapeControls(text.replaceAll("\n", " "))}${padding}${fence}`;
}

/** Applies a change to the parts of a Markdown line that are not code. */
export function outsideCode(markdown: string, change: (prose: string) => string): string {
  let result = "";
  let copied = 0;
  for (const { index, 0: span } of markdown.matchAll(CODE_SPAN)) {
    result += change(markdown.slice(copied, index)) + span;
    copied = index + span.length;
  }
  return result + change(markdown.slice(copied));
}

/** The fragment that GitHub, GitLab and Gitea give a heading. */
export function headingAnchor(heading: string): string {
  const text = heading.replace(/^#+ /, "").replace(/\]\([^)]*\)/g, "").trim();
  return `#${text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")}`;
}
