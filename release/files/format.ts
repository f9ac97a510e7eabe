import type { KeyPath } from "./key_path.ts";

/** Replaces the text from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** A key to add: `keys`, nested in each other, below the existing table at `parent`. */
export interface Addition {
  parent: KeyPath;
  keys: readonly string[];
  value: string;
}

/** A structured file format. */
export interface Format {
  name: string;
  /** The documents in the text. Only YAML has more than one. */
  parse(text: string): unknown[];
  /** Guesses at how to add a key, best first. The caller parses each to see whether it is right. */
  additions(text: string, addition: Addition): Iterable<Splice>;
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function applySplice(text: string, splice: Splice): string {
  return text.slice(0, splice.start) + splice.text + text.slice(splice.end);
}
