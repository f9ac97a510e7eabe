// The only code that writes to the terminal. Every text has its control characters escaped here.

import { escapeControls } from "../base/text.ts";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLES;
export type Text = string | { text: string; style: Style };

type Stream = typeof Deno.stdout;

const ERASE_LINE = "\r\x1b[K";
let transientShown = false;

export function styled(style: Style, text: string): Text {
  return { text, style };
}

/** A line on standard output. */
export function print(...parts: Text[]): void {
  writeLine(Deno.stdout, parts);
}

/** A line on standard error. */
export function printAside(...parts: Text[]): void {
  writeLine(Deno.stderr, parts);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Columns as wide as their widest cell, below a header. */
export function printTable(header: string[], rows: Text[][]): void {
  const all = [header.map((title) => styled("bold", title)), ...rows];
  const widthOf = (cell: Text) => [...escapeControls(textOf(cell))].length;
  const widths = header.map((_, column) =>
    all.reduce((most, row) => Math.max(most, widthOf(row[column]!)), 0)
  );
  for (const row of all) {
    print(
      ...row.flatMap((cell, column) =>
        column === row.length - 1 ? [cell] : [cell, " ".repeat(widths[column]! - widthOf(cell) + 2)]
      ),
    );
  }
}

/** A line on a terminal's standard error that the next output replaces; "" removes it. */
export function printTransient(text: string): void {
  if (text !== "" || transientShown) {
    write(Deno.stderr, ERASE_LINE + escapeControls(text.replaceAll("\n", " ")));
  }
  transientShown = text !== "";
}

function textOf(part: Text): string {
  return typeof part === "string" ? part : part.text;
}

function writeLine(stream: Stream, parts: Text[]): void {
  printTransient("");
  const coloured = (part: Text): part is Exclude<Text, string> =>
    typeof part !== "string" && !Deno.noColor && stream.isTerminal();
  const line = parts.map((part) => {
    const text = escapeControls(textOf(part));
    return coloured(part) ? `\x1b[${STYLES[part.style]}m${text}\x1b[0m` : text;
  });
  write(stream, `${line.join("")}\n`);
}

function write(stream: Stream, text: string): void {
  for (let bytes = new TextEncoder().encode(text); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(stream.writeSync(bytes));
    } catch (error) {
      // A reader that has seen enough, as `head` has, is no failure.
      if (error instanceof Deno.errors.BrokenPipe) return;
      if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      // The parent made the pipe non-blocking, and it is full.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
