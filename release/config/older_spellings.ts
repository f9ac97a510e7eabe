// Keys from before multicz 1.0, rewritten to today's before the schema sees them.

import { isTable } from "../files/key_path.ts";
import { below, list, oneOf, parseWith, type Report, text } from "./schema_parts.ts";

type Table = Record<string, unknown>;

export function upgradeProject(raw: unknown, report: Report): unknown {
  return isTable(raw) ? upgradeIgnoredTypes(raw, report) : raw;
}

export function upgradeComponent(raw: Table, report: Report): Table {
  const { triggers, format, debian, ...component } = upgradeIgnoredTypes(raw, report);
  if (triggers !== undefined) {
    const upstreams = parseWith(list(text), triggers, below(report, "triggers")) ?? [];
    component.depends_on = appended(component.depends_on, upstreams);
  }
  if (format !== undefined) parseWith(oneOf("default", "debian"), format, below(report, "format"));
  if (format !== "debian") {
    if (debian !== undefined) report(["debian"], 'needs format = "debian" beside it');
  } else if (isTable(debian) || debian === undefined) {
    const { changelog: file, ...options } = debian ?? {};
    const writer = { type: "debian-changelog", file, ...options };
    component.writers = appended(component.writers, [writer]);
  } else {
    report(["debian"], "must be a table");
  }
  return component;
}

function upgradeIgnoredTypes({ ignored_types: ignored, ...rest }: Table, report: Report): Table {
  const rules = rest.bump_rules ?? {};
  if (ignored === undefined || !isTable(rules)) return rest;
  const types = parseWith(list(text), ignored, below(report, "ignored_types")) ?? [];
  return {
    ...rest,
    bump_rules: { ...rules, ...Object.fromEntries(types.map((t) => [t, "none"])) },
  };
}

// A value that is not a list stays as it is, for the schema to report.
function appended(existing: unknown = [], more: unknown[]): unknown {
  return Array.isArray(existing) ? [...existing, ...more] : existing;
}
