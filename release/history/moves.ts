// A package that is moved keeps its history, though the config names only the place where it is now.

import { baseName } from "../base/paths.ts";
import { readRenames } from "../git/log.ts";
import type { ReadCommit } from "./commit.ts";

/** A commit that took files from one directory and put them in another, under the same names. */
export interface Move {
  sha: string;
  /** "" is the config's root. */
  from: string;
  to: string;
  /** The names of the files, below either directory. */
  names: Set<string>;
}

/** A path, as a directory and a name below it. */
type Split = [directory: string, name: string];

/** Where the files that a commit added to a directory came from, if it moved them there. */
export async function findMoveInto(
  to: string,
  commit: ReadCommit,
  { top, prefix }: { top: string; prefix: string },
): Promise<Move | undefined> {
  if (!commit.statuses.includes("D") || !commit.statuses.includes("A")) return undefined;
  let renames: Map<string, string> | undefined;
  /** How many of a move's files git finds again in their new place, by their content. */
  const support = async ({ from, to, names }: Move) => {
    const found = renames ??= await readRenames(top, commit.sha);
    const isFound = (name: string) =>
      found.get(prefix + below(to, name)) === prefix + below(from, name);
    return [...names].filter(isFound).length;
  };

  const moves = possibleMoves(to, commit).sort((a, b) => b.names.size - a.names.size);
  const likeliest = moves.filter(({ names }) => names.size === moves[0]!.names.size);
  const namesake = likeliest.find(({ from }) => baseName(from) === baseName(to));
  if (namesake || likeliest.length === 0) return namesake;

  // Packages have many file names in common. Where several come or go at once, content decides.
  const move = await strongest(likeliest, support);
  const winner = await strongest([move, ...rivalsOf(move, commit)], support);
  return winner === move ? move : undefined;
}

/** The first of those with the most support. */
async function strongest(moves: Move[], support: (move: Move) => Promise<number>): Promise<Move> {
  if (moves.length === 1) return moves[0]!;
  const counts: number[] = [];
  for (const move of moves) counts.push(await support(move));
  return moves[counts.indexOf(Math.max(...counts))]!;
}

/** The other directories that the same files may have gone to. */
function rivalsOf(move: Move, commit: ReadCommit): Move[] {
  const deleted = new Set(filesWith("D", commit));
  const elsewhere = filesWith("A", commit).flatMap(splitsOf)
    .filter(([to, name]) => to !== move.to && deleted.has(below(move.from, name)));
  return byDirectory(elsewhere).map(([to, names]) => ({ ...move, to, names }))
    .filter(({ names }) => !names.isDisjointFrom(move.names));
}

function possibleMoves(to: string, commit: ReadCommit): Move[] {
  const added = new Set(filesWith("A", commit));
  const arrived = filesWith("D", commit).flatMap(splitsOf)
    .filter(([, name]) => added.has(below(to, name)));
  return byDirectory(arrived).map(([from, names]) => ({ sha: commit.sha, from, to, names }));
}

function byDirectory(splits: Split[]): [directory: string, names: Set<string>][] {
  return [...Map.groupBy(splits, ([directory]) => directory)]
    .map(([directory, files]) => [directory, new Set(files.map(([, name]) => name))]);
}

function filesWith(status: "A" | "D", { files, statuses }: ReadCommit): string[] {
  return files.filter((_, index) => statuses[index] === status);
}

/** Every way to split a path. */
function splitsOf(path: string): Split[] {
  const segments = path.split("/");
  return segments.map((_, at) => [segments.slice(0, at).join("/"), segments.slice(at).join("/")]);
}

export function below(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}
