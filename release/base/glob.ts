import { escapeRegExp } from "./text.ts";

const POSIX_CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: " \\t\\n\\r",
  upper: "A-Z",
  xdigit: "0-9a-fA-F",
};
const TOKEN = /\\[^]?|\*+|\[[!^]?\]?(?:\[:[a-z]+:\]|\\[^]|[^\]\\])*\]|[^]/gu;
const CLASS_ITEM = /\[:([a-z]+):\]|(\\[^]|[^])(?:-(\\[^]|[^]))?/gu;
const NEVER = "(?!)";

export function hasWildcard(glob: string): boolean {
  return /[*?[\\]/.test(glob);
}

/** Regex source (for the flags "su") that matches what git's wildmatch does. Braces are literal. */
export function globSource(glob: string): string {
  const segments = glob.split("/");
  return segments.map((segment, index) => {
    const last = index === segments.length - 1;
    if (/^\*{2,}$/.test(segment)) return last ? ".+" : "(?:[^/]+/)*";
    return segment.replace(TOKEN, tokenSource) + (last ? "" : "/");
  }).join("");
}

/** Matches whole paths. */
export function compileGlob(glob: string): RegExp {
  return new RegExp(`^${globSource(glob)}$`, "su");
}

function tokenSource(token: string): string {
  if (token.startsWith("*")) return "[^/]*";
  if (token === "?") return "[^/]";
  if (token === "\\" || token === "[") return NEVER;
  if (token.startsWith("[")) return classSource(token.slice(1, -1));
  return escapeRegExp(token.startsWith("\\") ? token.slice(1) : token);
}

function classSource(body: string): string {
  const negated = /^[!^]/.test(body);
  let items = "";
  for (const [, name, from, to] of body.slice(negated ? 1 : 0).matchAll(CLASS_ITEM)) {
    if (name !== undefined) {
      if (!Object.hasOwn(POSIX_CLASSES, name)) return NEVER;
      items += POSIX_CLASSES[name];
    } else {
      const low = codePoint(from!);
      const high = Math.max(low, codePoint(to ?? from!));
      items += `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`;
    }
  }
  return items === "" ? NEVER : `(?!/)[${negated ? "^" : ""}${items}]`;
}

function codePoint(item: string): number {
  return item.codePointAt(item.length > 1 && item.startsWith("\\") ? 1 : 0)!;
}
