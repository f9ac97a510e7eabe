// A directory's content, read and written with no process: starting processes is most of what the
// tests cost.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";

/** Each file's bytes and each directory (null), by its path below the top, parents first. */
export type Tree = Map<string, Uint8Array | null>;

const EXECUTABLE = 0o100;

export function readTree(top: string): Tree {
  return new Map(
    entriesBelow(top).map((
      [path, { isDirectory }],
    ) => [path, isDirectory ? null : Deno.readFileSync(`${top}/${path}`)]),
  );
}

export function writeTree(top: string, tree: Tree): void {
  Deno.mkdirSync(top);
  for (const [path, bytes] of tree) {
    if (bytes === null) Deno.mkdirSync(`${top}/${path}`);
    else Deno.writeFileSync(`${top}/${path}`, bytes);
  }
}

/** A line for each entry outside `.git`, with a link's target, or a file's hash and executable bit. */
export function describeTree(top: string): string {
  return entriesBelow(top).map(([path, { isFile, isSymlink }]) => {
    const full = `${top}/${path}`;
    if (isSymlink) return `${path} -> ${Deno.readLinkSync(full)}\n`;
    if (!isFile) return `${path}\n`;
    const hash = createHash("sha1").update(Deno.readFileSync(full)).digest("hex");
    const isExecutable = (Deno.statSync(full).mode ?? 0) & EXECUTABLE;
    return `${path} ${hash}${isExecutable ? " executable" : ""}\n`;
  }).join("");
}

/** The path of each file and link below a directory, which need not exist. */
export function listFiles(top: string, { except = "" } = {}): string[] {
  if (!existsSync(top)) return [];
  return [...Deno.readDirSync(top)].filter(({ name }) => name !== except).flatMap((entry) =>
    entry.isDirectory
      ? listFiles(`${top}/${entry.name}`).map((path) => `${entry.name}/${path}`)
      : [entry.name]
  );
}

/** `directory` is "" or ends with a slash. */
function entriesBelow(top: string, directory = ""): [string, Deno.DirEntry][] {
  return [...Deno.readDirSync(`${top}/${directory}`)]
    .filter(({ name }) => name !== ".git")
    .sort((one, other) => one.name < other.name ? -1 : 1)
    .flatMap((entry): [string, Deno.DirEntry][] => {
      const path = directory + entry.name;
      return [[path, entry], ...entry.isDirectory ? entriesBelow(top, `${path}/`) : []];
    });
}
