// The `content-hash` of poetry.lock.

import { sha256 } from "../../../base/sha256.ts";
import { compareText } from "../../../base/text.ts";
import type { TextFile } from "../../../files/disk.ts";
import { parseDocuments } from "../../../files/documents.ts";
import { isTable, valueAt } from "../../../files/key_path.ts";
import { withEscapes } from "../../common/locks/hash.ts";

const PROJECT_KEYS = ["requires-python", "dependencies", "optional-dependencies"];
/** Poetry 1 hashed each of these as null where it was missing. */
const OLDEST_KEYS = ["dependencies", "source", "extras", "dev-dependencies"];

/** A pyproject.toml's hash by each rule that Poetry has had, newest first. */
export function contentHashes(pyproject: TextFile): Promise<string[]> {
  const [data] = parseDocuments(pyproject);
  const poetry = pick(valueAt(data, ["tool", "poetry"]), [...OLDEST_KEYS, "group"]);
  const project = pick(valueAt(data, ["project"]), PROJECT_KEYS);
  const groups = valueAt(data, ["dependency-groups"]);

  const hashWith = (standardTables: Record<string, unknown>) => {
    const filled = Object.entries(standardTables)
      .filter(([, table]) => isTable(table) && Object.keys(table).length > 0);
    const content = filled.length > 0
      ? { ...Object.fromEntries(filled), tool: { poetry } }
      : { ...Object.fromEntries(OLDEST_KEYS.map((key) => [key, null])), ...poetry };
    return sha256(pythonJson(content));
  };
  const rules = [{ project, "dependency-groups": groups }, { project }, {}];
  return Promise.all(rules.map(hashWith));
}

function pick(table: unknown, keys: string[]): Record<string, unknown> {
  const entries = isTable(table) ? Object.entries(table) : [];
  return Object.fromEntries(entries.filter(([key]) => keys.includes(key)));
}

/** What `json.dumps(value, sort_keys=True)` gives. */
function pythonJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(pythonJson).join(", ")}]`;
  if (!isTable(value)) return withEscapes(JSON.stringify(value), /[^ -~]/g);
  const entries = Object.keys(value).sort(compareText)
    .map((key) => `${pythonJson(key)}: ${pythonJson(value[key])}`);
  return `{${entries.join(", ")}}`;
}
