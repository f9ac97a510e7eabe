import { git, splitLines } from "./run.ts";

/** A set of commits, as a flag for each position in a graph. Positions past its end are out. */
export type CommitSet = Uint8Array;

const INSIDE = 1;
const EXCLUDED = 2;

/** The parent links of every commit reachable from a tip. A child always precedes its parents. */
export class CommitGraph {
  readonly shas: string[] = [];
  readonly #positions = new Map<string, number>();
  /** The parents of position `i` are at `#firstParent[i]` up to `#firstParent[i + 1]`. */
  readonly #firstParent: number[] = [0];
  readonly #parents: number[] = [];

  /** Takes every commit, children before parents. */
  constructor(commits: { sha: string; parents: string[] }[]) {
    for (const { sha } of commits) this.#positions.set(sha, this.shas.push(sha) - 1);
    for (const { parents } of commits) {
      for (const parent of parents) this.#parents.push(this.#positions.get(parent)!);
      this.#firstParent.push(this.#parents.length);
    }
  }

  /** 0 for the tip; undefined for a commit that the tip does not reach. */
  positionOf(sha: string): number | undefined {
    return this.#positions.get(sha);
  }

  has(set: CommitSet, sha: string): boolean {
    return set[this.#positions.get(sha) ?? set.length] === INSIDE;
  }

  /** The commits reachable from `to` and not from `from`. Dates play no part. */
  between(from: string | null, to: string): CommitSet {
    const marks = new Uint8Array(this.shas.length);
    const start = this.#positions.get(to)!;
    const excluded = from === null ? start : this.#positions.get(from)!;
    marks[start] = INSIDE;
    if (from !== null) marks[excluded] = EXCLUDED;

    // A mark is final when the scan gets to it, since all of that commit's children came before.
    let waiting = marks[start] === INSIDE ? 1 : 0;
    let at = Math.min(start, excluded);
    for (; waiting > 0; at++) {
      const mark = marks[at]!;
      if (mark === 0) continue;
      if (mark === INSIDE) waiting--;
      else marks[at] = 0;
      for (let link = this.#firstParent[at]!; link < this.#firstParent[at + 1]!; link++) {
        const parent = this.#parents[link]!;
        if (marks[parent]! >= mark) continue;
        waiting += mark === INSIDE ? 1 : marks[parent] === INSIDE ? -1 : 0;
        marks[parent] = mark;
      }
    }
    return marks.slice(0, at);
  }

  /** The commits that have `sha` in their history, itself included. */
  descendantsOf(sha: string): CommitSet {
    const marks = new Uint8Array((this.#positions.get(sha) ?? -1) + 1).fill(INSIDE, -1);
    for (let at = marks.length - 2; at >= 0; at--) {
      for (let link = this.#firstParent[at]!; link < this.#firstParent[at + 1]!; link++) {
        if (marks[this.#parents[link]!] === INSIDE) marks[at] = INSIDE;
      }
    }
    return marks;
  }

  /** The commits in any of the sets, newest first. */
  list(...sets: CommitSet[]): string[] {
    const union = new Uint8Array(sets.reduce((longest, set) => Math.max(longest, set.length), 0));
    for (const set of sets) for (let at = 0; at < set.length; at++) union[at]! |= set[at]!;
    return this.shas.slice(0, union.length).filter((_, at) => union[at] === INSIDE);
  }
}

/** Reads no message and no diff. */
export async function readGraph(cwd: string, tip: string | null): Promise<CommitGraph> {
  const output = tip ? await git(cwd, ["rev-list", "--date-order", "--parents", tip, "--"]) : "";
  return new CommitGraph(
    splitLines(output).map((line) => {
      const [sha, ...parents] = line.split(" ");
      return { sha: sha!, parents };
    }),
  );
}
