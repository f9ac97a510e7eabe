// One component that was never released needs all of history, but only its own commits in it.
// Beyond the depth that many components share, git screens the commits for the few that need them.

import type { CommitGraph, CommitSet } from "../git/graph.ts";
import { screenCommits } from "../git/log.ts";
import type { Location } from "../git/repository.ts";
import { splitAmongCores } from "./commit_store.ts";

/** Some commits, of which those matter that touch certain paths. */
export interface Need {
  set: CommitSet;
  /** Files and directories below the config's root. "" is all of it. */
  paths: string[];
}

/** Each path makes a screening slower. */
const MOST_PATHS = 24;
/** Of the screened commits, the share that a need must reach for its paths to take part. */
const LEAST_SHARE = 1 / 16;
/** Fewer commits are read whole, which spares a process. */
const WORTH_SCREENING = 500;
/** A commit with these words may concern a component without touching it. */
const ADDRESSING_WORDS = ["release-as:", "this reverts commit"];

export class Screening {
  readonly #graph: CommitGraph;
  readonly #location: Location;
  /** The positions that have been screened, and for which paths. */
  readonly #done: { paths: string[]; set: CommitSet }[] = [];

  constructor(graph: CommitGraph, location: Location) {
    this.#graph = graph;
    this.#location = location;
  }

  /** The commits to read whole, and the older ones to screen for some paths. Newest first. */
  divide(needs: Need[]): { whole: string[]; old: string[]; paths: string[] } {
    const deepestFirst = needs.toSorted((a, b) => b.set.length - a.set.length);
    const { depth, paths } = sharedDepth(deepestFirst);
    const union = this.#graph.unionOf(needs.map(({ set }) => set));
    const old = union.slice().fill(0, 0, depth);
    for (const done of this.#done) {
      if (!paths.every((path) => isWithinAny(path, done.paths))) continue;
      for (let at = depth; at < done.set.length; at++) {
        if (done.set[at]) old[at] = 0;
      }
    }
    const [whole, older] = [this.#graph.list(union.subarray(0, depth)), this.#graph.list(old)];
    if (older.length < WORTH_SCREENING) return { whole: [...whole, ...older], old: [], paths };
    this.#done.push({ paths, set: old });
    return { whole, old: older, paths };
  }

  /** Those of the commits that may matter for the paths. A merge's title always may. */
  async screen(shas: string[], paths: string[]): Promise<string[]> {
    const { top, prefix } = this.#location;
    const signs = { paths: paths.map((path) => prefix + path), words: ADDRESSING_WORDS };
    const parts = splitAmongCores(shas).map((part) => screenCommits(top, part, signs));
    const merges = shas.filter((sha) => this.#graph.isMerge(sha));
    return [...new Set([...(await Promise.all(parts)).flat(), ...merges])];
  }
}

/** How far back every commit is read, and the paths that matter beyond that. */
function sharedDepth(deepestFirst: Need[]): { depth: number; paths: string[] } {
  const screened: { length: number; paths: string[] }[] = [];
  let all: string[] = [];
  let depth = 0;
  for (const need of deepestFirst) {
    const own = need.paths;
    all = [...all, ...own.filter((path) => !isWithinAny(path, all))];
    if (all.length > MOST_PATHS || own.includes("")) {
      depth = need.set.length;
      break;
    }
    screened.push({ length: need.set.length, paths: own });
  }
  // One that reaches only a little further is not worth its paths in the screening of all the rest.
  const deepest = screened[0]?.length ?? 0;
  const leastWorthwhile = depth + (deepest - depth) * LEAST_SHARE;
  const firstShallow = screened.findIndex(({ length }) => length < leastWorthwhile);
  if (firstShallow > 0) {
    depth = screened[firstShallow]!.length;
    screened.length = firstShallow;
  }
  return { depth, paths: [...new Set(screened.flatMap(({ paths }) => paths))] };
}

export function isWithinAny(path: string, others: string[]): boolean {
  return others.some((other) => path === other || path.startsWith(`${other}/`));
}
