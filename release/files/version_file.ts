import { ReleaseError } from "../base/errors.ts";
import { compilePythonRegex } from "../base/python_regex.ts";
import { escapeRegExp, lineEndingOf } from "../base/text.ts";
import type { TextFile } from "./disk.ts";
import { formatOf } from "./documents.ts";
import { readValue, writeValue } from "./edit_value.ts";
import { applySplice } from "./format.ts";
import { parseKeyPath } from "./key_path.ts";

const REGEX_PREFIX = "regex:";

interface Span {
  start: number;
  end: number;
}

/** `FILE:KEY`, or the file alone. */
export function describeTarget(file: string, key: string | null): string {
  return key === null ? file : `${file}:${key}`;
}

/** Throws when `key` could not find a version in any file of this name. */
export function checkVersionKey(name: string, key: string | null): void {
  if (key === null) return;
  if (key.startsWith(REGEX_PREFIX)) {
    const { source, flags } = compileKey(key);
    if (new RegExp(`${source}|`, flags).exec("")!.length < 2) {
      throw new Error("put a (group) around the version");
    }
  } else if (formatOf(name)) {
    parseKeyPath(key);
  } else if (!isProperties(name)) {
    throw new Error(
      `${name} is not TOML, YAML, JSON or .properties; use "regex:PATTERN" with a (group) ` +
        "around the version, or no key for a file that holds only the version",
    );
  }
}

/** The text at a version key. */
export function readVersionText(file: TextFile, key: string | null): string {
  let value: unknown;
  if (isStructured(file, key)) {
    value = readValue(file, parseKeyPath(key));
  } else {
    const span = findSpan(file, key);
    value = span && file.text.slice(span.start, span.end);
  }
  if (typeof value === "string") return value;
  throw value === undefined || value === null
    ? unreadable(file, `it has no value at the key ${key}`, "add it, or correct the config's key")
    : unreadable(file, `${key} is not a string`, 'write it in quotes, such as "1.2.3"');
}

/** The file's text with only the version changed. A missing key is added where that is safe. */
export function writeVersionText(file: TextFile, key: string | null, version: string): string {
  const { text } = file;
  if (isStructured(file, key as string | null)) {
    return writeValue(file, parseKeyPath(key!), version);
  }
  const eol = lineEndingOf(text);
  if (key === null && text.trim() === "") return version + eol;
  const span = findSpan(file, key);
  if (span) return applySplice(text, { ...span, text: version });
  const unterminated = text !== "" && !text.endsWith("\n");
  return unterminated ? `${text}${eol}${key}=${version}` : `${text}${key}=${version}${eol}`;
}

function isStructured(file: TextFile, key: string | null): key is string {
  return key !== null && !key.startsWith(REGEX_PREFIX) && !isProperties(file.name);
}

function isProperties(name: string): boolean {
  return name.toLowerCase().endsWith(".properties");
}

/** Undefined only for a property that is not there. */
function findSpan(file: TextFile, key: string | null): Span | undefined {
  if (key === null) return wholeFileSpan(file);
  return key.startsWith(REGEX_PREFIX) ? regexSpan(file, key) : propertySpan(file.text, key);
}

function wholeFileSpan(file: TextFile): Span {
  const content = file.text.trim();
  if (/[\s{}=:<>"']/.test(content)) {
    throw unreadable(file, "it holds more than a version", "give its entry in the config a key");
  }
  const start = file.text.indexOf(content);
  return { start, end: start + content.length };
}

function propertySpan(text: string, key: string): Span | undefined {
  const line = new RegExp(`^[ \\t]*${escapeRegExp(key)}[ \\t]*[=:][ \\t]*(.*?)[ \\t]*$`, "dgm");
  // Java keeps the last of several.
  const indices = [...text.matchAll(line)].at(-1)?.indices?.[1];
  return indices && { start: indices[0], end: indices[1] };
}

function regexSpan(file: TextFile, key: string): Span {
  // Patterns say \n for a line break, whatever the file's line endings are.
  const indices = compileKey(key).exec(file.text.replaceAll("\r\n", "\n"))?.indices?.[1];
  if (!indices) throw unreadable(file, `nothing matches ${key}`, "correct the config's pattern");
  const [start, end] = indices.map((offset) => {
    let at = 0;
    for (let seen = 0; seen < offset; seen++) at += file.text.startsWith("\r\n", at) ? 2 : 1;
    return at;
  });
  return { start: start!, end: end! };
}

function compileKey(key: string): RegExp {
  return compilePythonRegex(key.slice(REGEX_PREFIX.length), "dm");
}

function unreadable(file: TextFile, problem: string, remedy: string): ReleaseError {
  return new ReleaseError(
    "version_unreadable",
    `cannot find a version in ${file.name}: ${problem}`,
    {
      remedy,
    },
  );
}
