// The commit analyzer's `releaseRules`, as bump rules. Its default rules are wharf's too.

import type { BumpRules } from "../../../config/types.ts";
import { BUMP_KINDS, isStronger } from "../../../version/bump_kind.ts";
import type { ComponentSettings } from "../../candidate.ts";
import type { ForeignTable } from "../foreign_table.ts";

const ONE_TYPE_OR_ALL = /^(?:[\w-]+|\*)$/;
/** As text, since that is how YAML is read. */
const NO_RELEASE = ["false", "null", "undefined", "~"];

export function settingsOfRules(holder: ForeignTable, notCarried: string[]): ComponentSettings {
  if (typeof holder.peek("releaseRules") === "string") {
    notCarried.push("releaseRules: it names a module, which was not read; set bump_rules");
    return {};
  }
  const settings: ComponentSettings = {};
  const rules: BumpRules = {};
  for (const rule of holder.tables("releaseRules") ?? []) {
    rule.ignore(...rule.keys());
    const size = sizeOf(rule);
    const conditions = rule.keys().filter((key) => key !== "release");
    const only = conditions.length === 1 ? conditions[0] : undefined;
    const type = only === "type" ? rule.string("type") : undefined;
    const isDefault = only === "revert" && size === "patch";
    if (isDefault) continue;
    if (type && ONE_TYPE_OR_ALL.test(type)) {
      rules[type] = larger(Object.hasOwn(rules, type) ? rules[type] : undefined, size);
    } else if (only === "breaking" && String(rule.peek(only)) === "true" && size !== "none") {
      if (size !== "major") settings.max_bump = size;
    } else {
      const text = conditions.map((key) => `${key} ${JSON.stringify(rule.peek(key))}`).join(", ");
      notCarried.push(`releaseRules: the rule for ${text}; bump_rules go by a type alone`);
    }
  }
  if (Object.keys(rules).length > 0) settings.bump_rules = rules;
  return settings;
}

function sizeOf(rule: ForeignTable): BumpRules[string] {
  const release = String(rule.peek("release"));
  if (rule.keys().includes("release") && NO_RELEASE.includes(release)) return "none";
  const kind = BUMP_KINDS.find((kind) => release === kind || release === `pre${kind}`);
  if (kind) return kind;
  if (release === "prerelease") return "patch";
  throw rule.invalid("release", '"major", "minor", "patch" or false');
}

/** Of two rules for one type, the analyzer lets one that forbids a release win when it comes last. */
function larger(earlier: BumpRules[string] | undefined, later: BumpRules[string]) {
  if (earlier === undefined || earlier === "none" || later === "none") return later;
  return isStronger(later, earlier) ? later : earlier;
}
