// The `digest` of Chart.lock: a hash of the dependencies as they are asked for, and as locked.

import { sha256 } from "../../base/sha256.ts";
import { compareText } from "../../base/text.ts";
import { isTable } from "../../files/key_path.ts";
import { withEscapes } from "../common/locks/hash.ts";

export type Entry = Record<string, unknown>;

/** In the order of Helm's own record of a dependency. */
const KEYS = "name version repository condition tags enabled import-values alias".split(" ");
const ALWAYS_WRITTEN = ["name", "repository"];

/** The digest by each rule that Helm accepts. */
export function digests(wanted: Entry[], locked: Entry[]): Promise<string[]> {
  // Helm first replaces a repository's alias with its address, which the lock file has.
  const resolved = wanted.map((entry, index) => {
    const isAlias = /^(?:@|alias:)/.test(String(entry.repository));
    return isAlias ? { ...entry, repository: locked[index]?.repository } : entry;
  });
  const ofHelm2 = { dependencies: wanted.map(recordOf) };
  const contents = [[resolved.map(recordOf), locked.map(recordOf)], ofHelm2];
  return Promise.all(contents.map(async (content) => `sha256:${await sha256(goJson(content))}`));
}

function recordOf(entry: Entry): Entry {
  const record: Entry = {};
  for (const key of KEYS) {
    // YAML is read as text here.
    const value = key === "enabled" ? /^(?:true|yes|on|y)$/i.test(String(entry[key])) : entry[key];
    const isEmpty = !value || (Array.isArray(value) && value.length === 0);
    if (!isEmpty) record[key] = withSortedKeys(value);
    else if (ALWAYS_WRITTEN.includes(key)) record[key] = "";
  }
  return record;
}

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isTable(value)) return value;
  const keys = Object.keys(value).sort(compareText);
  return Object.fromEntries(keys.map((key) => [key, withSortedKeys(value[key])]));
}

function goJson(value: unknown): string {
  return withEscapes(JSON.stringify(value), /[<>&\u2028\u2029]/g);
}
