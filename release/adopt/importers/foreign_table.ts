// Reads another tool's config, and remembers which keys nobody asked for.

import { ReleaseError } from "../../base/errors.ts";
import { compilePythonRegex } from "../../base/python_regex.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { readTextIfExists } from "../../files/disk.ts";
import { formatOf, parseDocuments } from "../../files/documents.ts";
import { JSON_FORMAT } from "../../files/json.ts";
import { formatKeyPath, isTable, type KeyPath } from "../../files/key_path.ts";
import { YAML } from "../../files/yaml.ts";

/** A table of another tool's config. A value of the wrong type is an error that names its key. */
export class ForeignTable {
  readonly file: string;
  readonly #path: KeyPath;
  readonly #values: Record<string, unknown>;
  readonly #asked = new Set<string>();
  readonly #children = new Map<string, ForeignTable>();

  constructor(file: string, values: Record<string, unknown>, path: KeyPath = []) {
    this.file = file;
    this.#values = values;
    this.#path = path;
  }

  /** The top of a TOML, YAML or JSON file; undefined if there is no such file. */
  static open(tree: Tree, file: string, format = formatOf(file)): ForeignTable | undefined {
    const documents = readDocuments(tree, file, format);
    if (!documents) return undefined;
    const [data] = documents;
    if (isTable(data)) return new ForeignTable(file, data);
    throw unreadable(`${file} must hold a table of settings`);
  }

  keys(): string[] {
    return Object.keys(this.#values);
  }

  /** The value as it is, for a key that takes several types. It does not count as read. */
  peek(key: string): unknown {
    return Object.hasOwn(this.#values, key) ? this.#values[key] ?? undefined : undefined;
  }

  /** Marks keys as read: those that have no bearing on a release by wharf. */
  ignore(...keys: string[]): void {
    for (const key of keys) this.#asked.add(key);
  }

  string(key: string): string | undefined {
    return this.#checked(key, "a string", (value) => typeof value === "string");
  }

  flag(key: string): boolean | undefined {
    const value = this.peek(key);
    // YAML is read with each value as text, so that 1.10 stays a version.
    if (formatOf(this.file) === YAML && /^(?:true|false)$/i.test(String(value))) {
      this.ignore(key);
      return /^true$/i.test(String(value));
    }
    return this.#checked(key, "true or false", (value) => typeof value === "boolean");
  }

  choice<T extends string>(key: string, allowed: T[]): T | undefined {
    const value = this.string(key);
    const chosen = allowed.find((candidate) => candidate === value);
    if (chosen === value) return chosen;
    throw this.invalid(key, allowed.map((candidate) => `"${candidate}"`).join(" or "));
  }

  pattern(key: string): RegExp | undefined {
    const source = this.string(key);
    try {
      return source === undefined ? undefined : compilePythonRegex(source);
    } catch {
      throw this.invalid(key, "a regular expression");
    }
  }

  /** A list of strings. One string stands for a list of one. */
  strings(key: string): string[] | undefined {
    const items = this.list(key);
    if (!items || items.every((item) => typeof item === "string")) return items;
    throw this.invalid(key, "a list of strings");
  }

  /** A list of strings and tables. One such value stands for a list of one. */
  list(key: string): (string | ForeignTable)[] | undefined {
    this.#asked.add(key);
    const value = this.peek(key);
    if (value === undefined) return undefined;
    return [value].flat().map((item, index) => {
      if (typeof item === "string") return item;
      if (isTable(item)) return this.#child(item, [key, index]);
      throw this.invalid(key, "a list of strings or tables");
    });
  }

  tables(key: string): ForeignTable[] | undefined {
    const items = this.list(key);
    if (!items || items.every((item) => typeof item !== "string")) return items;
    throw this.invalid(key, "a list of tables");
  }

  /** A table that is missing reads as an empty one. */
  table(key: string): ForeignTable {
    return this.#child(this.#checked(key, "a table", isTable) ?? {}, [key]);
  }

  /** The key's full name in its file. */
  nameOf(key: string): string {
    return formatKeyPath([...this.#path, key]);
  }

  invalid(key: string, expected: string): ReleaseError {
    return unreadable(`${this.file}: ${this.nameOf(key)} must be ${expected}`);
  }

  /** A line for `notCarried` on each key that was never read, here or in a table below. */
  unread(): string[] {
    const byKey = Map.groupBy(this.#unreadKeys(), ({ key }) => key);
    return [...byKey].map(([key, places]) => {
      const name = places.length === 1 ? places[0]!.name : `${key} (${places.length} times)`;
      return `${name}: wharf has no such setting`;
    });
  }

  #unreadKeys(): { key: string; name: string }[] {
    const own = this.keys().filter((key) => !this.#asked.has(key) && key !== "$schema");
    return [
      ...own.map((key) => ({ key, name: this.nameOf(key) })),
      ...[...this.#children.values()].flatMap((child) => child.#unreadKeys()),
    ];
  }

  #child(values: Record<string, unknown>, path: KeyPath): ForeignTable {
    const id = JSON.stringify(path);
    if (!this.#children.has(id)) {
      this.#children.set(id, new ForeignTable(this.file, values, [...this.#path, ...path]));
    }
    return this.#children.get(id)!;
  }

  #checked<T>(key: string, expected: string, isRight: (value: unknown) => value is T) {
    this.#asked.add(key);
    const value = this.peek(key);
    if (value === undefined || isRight(value)) return value;
    throw this.invalid(key, expected);
  }
}

function readDocuments(tree: Tree, file: string, format = JSON_FORMAT): unknown[] | undefined {
  try {
    const text = readTextIfExists(tree.root, file);
    return text ? parseDocuments(text, format) : undefined;
  } catch (error) {
    const hasNoRemedy = error instanceof ReleaseError && error.remedy === undefined;
    throw hasNoRemedy ? unreadable(error.message) : error;
  }
}

function unreadable(message: string): ReleaseError {
  return new ReleaseError("file_unreadable", message, {
    remedy: "correct it, or pass `--from none` to go by the manifests and tags alone",
  });
}
