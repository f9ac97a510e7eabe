import { parseAll } from "@std/yaml/parse";
import { escapeRegExp, lineEndingOf } from "../base/text.ts";
import { type Addition, type Format, insertion, type Splice } from "./format.ts";
import { isBareKey } from "./key_path.ts";

export const YAML: Format = { name: "YAML", parse: parseYaml, additions };

const TAG = /(?<=^|[\s[{,])![\w!:/.-]+(?=\s)/g;

// The failsafe schema reads every scalar as text, so that 1.10 is not the number 1.1.
function parseYaml(text: string): unknown[] {
  try {
    return parseAll(text, { schema: "failsafe" }) as unknown[];
  } catch (error) {
    if (!(error instanceof Error) || error instanceof RangeError) throw error;
    // An application's own tags (!Ref, !vault) mean nothing here: read each as a harmless anchor.
    const untagged = text.replace(TAG, (tag) => "&".padEnd(tag.length, "_"));
    if (/unknown tag/.test(error.message) && untagged !== text) return parseYaml(untagged);
    throw new SyntaxError(error.message.split("\n")[0]!.replace(/:$/, ""));
  }
}

function* additions(text: string, { parent, keys, value }: Addition): Iterable<Splice> {
  const eol = lineEndingOf(text);
  const entry = (indent: string) =>
    keys.map((key, depth) =>
      `${indent}${"  ".repeat(depth)}${isBareKey(key) ? key : JSON.stringify(key)}:`
    ).join(eol) + ` ${JSON.stringify(value)}`;

  if (parent.length === 0) {
    const end = text.trimEnd().length;
    yield insertion(end, (end > 0 ? eol : "") + entry(""));
    const firstKey = /^[\w"']/m.exec(text);
    if (firstKey) yield insertion(firstKey.index, entry("") + eol);
    return;
  }
  const name = escapeRegExp(String(parent.at(-1)));
  const opening = new RegExp(`^[ -]*["']?${name}["']?:[ \\t]*(?:#.*)?$`, "gm");
  for (const line of text.matchAll(opening)) {
    const end = line.index + line[0].length;
    const childIndent = /^( +)[^\s#]/m.exec(text.slice(end))?.[1];
    if (childIndent) yield insertion(end, eol + entry(childIndent));
  }
}
