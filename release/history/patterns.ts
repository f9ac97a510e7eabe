import { globSource, hasWildcard } from "../base/glob.ts";

/** A list of gitignore patterns. */
export interface PatternList {
  /** Every match lies in one of these directories, or is one of these files. "" is anywhere. */
  prefixes: string[];
  /** Whether the last pattern that matches the file, or a directory above it, is a positive one. */
  matches(path: string): boolean;
}

interface Pattern {
  negated: boolean;
  prefix: string;
  source: string;
  regex?: RegExp;
}

export function compilePatterns(written: string[]): PatternList {
  const patterns = written.flatMap(parsePattern);
  return {
    prefixes: patterns.filter(({ negated }) => !negated).map(({ prefix }) => prefix),
    matches: (path) =>
      patterns.findLast((pattern) =>
        (pattern.regex ??= new RegExp(pattern.source, "su")).test(path)
      )
        ?.negated === false,
  };
}

function parsePattern(written: string): Pattern[] {
  if (written.startsWith("#")) return [];
  const negated = written.startsWith("!");
  const text = written.slice(negated ? 1 : 0).replace(/(?<!\\) +$/, "").replace(/^\.\//, "/");
  const directoryOnly = text.endsWith("/");
  const anchored = /\/./s.test(text);
  const glob = text.replace(/^\/|\/$/g, "");
  if (glob === "") return [];

  const segments = glob.split("/");
  const wild = segments.findIndex(hasWildcard);
  return [{
    negated,
    prefix: anchored ? segments.slice(0, wild < 0 ? undefined : wild).join("/") : "",
    source: `${anchored ? "^" : "(?:^|/)"}${globSource(glob)}${directoryOnly ? "/" : "(?:/|$)"}`,
  }];
}
