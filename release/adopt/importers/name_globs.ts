// Tools on Node match names with globs that have braces and `!(…)` besides what git's have.

import { escapeRegExp } from "../../base/text.ts";

const TOKEN = /[!@?+*]?\(|\*\*\/|\*+|\[[^\]]+\]|\\.|./gs;

/** The names that a list of patterns selects. A later `!pattern` takes names away again. */
export function matchNames(names: string[], patterns: string[]): string[] {
  const rules = patterns.map((pattern) => {
    const isNegated = /^!(?!\()/.test(pattern);
    return { isNegated, regex: compile(isNegated ? pattern.slice(1) : pattern) };
  });
  return names.filter((name) =>
    rules.findLast(({ regex }) => regex.test(name))?.isNegated === false
  );
}

function compile(pattern: string): RegExp {
  // What ends each group that is open.
  const endings: string[] = [];
  const source = pattern.replace(TOKEN, (token) => {
    if (token === "!(") {
      endings.push(pattern.includes("/") ? ")$).*" : ")$)[^/]*");
      return "(?!(?:";
    }
    if (token === "{" || /^[@?+*]?\($/.test(token)) {
      endings.push(`)${token.replace(/[@({]/g, "")}`);
      return "(?:";
    }
    if (endings.length > 0 && (token === ")" || token === "}")) return endings.pop()!;
    if (endings.length > 0 && (token === "|" || token === ",")) return "|";
    return wildcardSource(token);
  });
  try {
    return new RegExp(`^${source}$`, "s");
  } catch {
    // A group that is never closed is no pattern, but plain text.
    return new RegExp(`^${escapeRegExp(pattern)}$`);
  }
}

function wildcardSource(token: string): string {
  if (token === "**/") return "(?:.*/)?";
  if (token.startsWith("**")) return ".*";
  if (token === "*") return "[^/]*";
  if (token === "?") return "[^/]";
  if (token.length > 2) return token.replace(/^\[!/, "[^");
  return escapeRegExp(token.at(-1)!);
}
