import { BUFFERED, git, splitLines } from "./run.ts";

/** A set of commits, as a flag for each position in a graph. Positions past its end are out. */
export type CommitSet = Uint8Array;

/** The first position. */
const TIP = 0;

// A higher mark replaces a lower one.
const UNSEEN = 0;
const INSIDE = 1;
const EXCLUDED = 2;

/** The parent links of every commit reachable from a tip. A child always precedes its parents. */
export class CommitGraph {
  readonly shas: string[] = [];
  readonly #positions = new Map<string, number>();
  /** The parents of position `i` are in `#parents`, from `#linkStart[i]` up to `#linkStart[i + 1]`. */
  readonly #linkStart: number[] = [0];
  readonly #parents: number[] = [];
  /** For each position, the first one with a parent there or beyond. Scans may start at that. */
  readonly #firstLinkTo: number[] = [0];
  /** Where a walk works, so that a small set costs little in a large graph. Zero between calls. */
  readonly #marks: Uint8Array;
  /** The answers of `between`, by its arguments. */
  readonly #knownSets = new Map<string, CommitSet>();

  /** Takes the lines of `git rev-list --parents`, children first. The tip must reach them all. */
  constructor(lines: string[]) {
    // The last commit has no parent.
    const idLength = lines.at(-1)?.length ?? 0;
    for (const line of lines) {
      const sha = line.slice(0, idLength);
      this.#positions.set(sha, this.shas.length);
      this.shas.push(sha);
    }
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at]!;
      for (let start = idLength + 1; start < line.length; start += idLength + 1) {
        const parent = line.slice(start, start + idLength);
        // Most parents are on the next line, and comparing is quicker than looking up.
        const position = parent === this.shas[at + 1] ? at + 1 : this.#positions.get(parent)!;
        this.#parents.push(position);
        while (this.#firstLinkTo.length <= position) this.#firstLinkTo.push(at);
      }
      this.#linkStart.push(this.#parents.length);
    }
    this.#firstLinkTo.push(lines.length);
    this.#marks = new Uint8Array(lines.length);
  }

  /** 0 for the tip; undefined for a commit that the tip does not reach. */
  positionOf(sha: string): number | undefined {
    return this.#positions.get(sha);
  }

  reaches(sha: string): boolean {
    return this.#positions.has(sha);
  }

  /** The commit whose id starts so. */
  fullId(start: string): string | undefined {
    if (this.#positions.has(start)) return start;
    const isAbbreviated = start.length < (this.shas[0]?.length ?? 0);
    return isAbbreviated ? this.shas.find((sha) => sha.startsWith(start)) : undefined;
  }

  isMerge(sha: string): boolean {
    const at = this.#positions.get(sha)!;
    return this.#linkStart[at + 1]! - this.#linkStart[at]! > 1;
  }

  has(set: CommitSet, sha: string): boolean {
    const position = this.#positions.get(sha);
    return position !== undefined && set[position] === INSIDE;
  }

  parentsOf(sha: string): string[] {
    const at = this.#positions.get(sha)!;
    const parents = this.#parents.slice(this.#linkStart[at], this.#linkStart[at + 1]);
    return parents.map((parent) => this.shas[parent]!);
  }

  /** A commit, its first parent, that one's first parent, and so on. */
  firstParentLine(sha: string): string[] {
    let at = this.#positions.get(sha)!;
    const line = [sha];
    while (this.#linkStart[at] !== this.#linkStart[at + 1]) {
      at = this.#parents[this.#linkStart[at]!]!;
      line.push(this.shas[at]!);
    }
    return line;
  }

  /** A commit is its own ancestor. */
  isAncestor(ancestor: string, of: string): boolean {
    const position = this.#positions.get(ancestor)!;
    if (position < this.#positions.get(of)!) return false;
    return this.#walk([of], ancestor, () => this.#marks[position] !== INSIDE);
  }

  /** The commits that `to` reaches and none of `from` does. Dates play no part. Do not change the set. */
  between(from: readonly string[], to: string): CommitSet {
    const ends = `${to} ${from.join(" ")}`;
    const set = this.#knownSets.get(ends) ??
      this.#walk(from, to, (_start, end) => this.#marks.slice(0, end));
    this.#knownSets.set(ends, set);
    return set;
  }

  /** A merge, and the commits that it brought into one of its parents. */
  broughtBy(merge: string, parent: string): string[] {
    return this.#walk(
      [parent],
      merge,
      (start, end) =>
        this.shas.slice(start, end).filter((_, at) => this.#marks[start + at] === INSIDE),
    );
  }

  /** Marks the commits between two ends, and lets `collect` read the positions that they lie in. */
  #walk<T>(from: readonly string[], to: string, collect: (start: number, end: number) => T): T {
    const marks = this.#marks;
    const [parents, linkStart] = [this.#parents, this.#linkStart];
    const start = this.#positions.get(to)!;
    const excluded = from.map((sha) => this.#positions.get(sha)!);
    marks[start] = INSIDE;
    for (const position of excluded) marks[position] = EXCLUDED;

    // A mark is final when the scan gets to it, since all of that commit's children came before.
    const first = Math.min(start, ...excluded);
    let lastMarked = Math.max(start, ...excluded);
    let insideAhead = marks[start] === INSIDE ? 1 : 0;
    let at = first;
    if (start === TIP) {
      // The tip reaches every commit, and none is excluded before the first excluded one.
      const end = Math.min(this.shas.length, ...excluded);
      marks.fill(INSIDE, 0, end);
      lastMarked = Math.max(lastMarked, end - 1);
      at = this.#firstLinkTo[end]!;
      insideAhead = end - at;
    }
    for (; insideAhead > 0; at++) {
      const mark = marks[at]!;
      if (mark === UNSEEN) continue;
      if (mark === INSIDE) insideAhead--;
      else marks[at] = UNSEEN;
      for (let link = linkStart[at]!; link < linkStart[at + 1]!; link++) {
        const parent = parents[link]!;
        if (marks[parent]! >= mark) continue;
        if (mark === INSIDE) insideAhead++;
        else if (marks[parent] === INSIDE) insideAhead--;
        marks[parent] = mark;
        if (parent > lastMarked) lastMarked = parent;
      }
    }
    const result = collect(first, at);
    marks.fill(UNSEEN, first, lastMarked + 1);
    return result;
  }

  /** The commits that have `sha` in their history, itself included. */
  descendantsOf(sha: string): CommitSet {
    const position = this.#positions.get(sha);
    if (position === undefined) return new Uint8Array();
    const marks = new Uint8Array(position + 1);
    marks[position] = INSIDE;
    for (let at = position - 1; at >= 0; at--) {
      for (let link = this.#linkStart[at]!; link < this.#linkStart[at + 1]!; link++) {
        if (marks[this.#parents[link]!] === INSIDE) marks[at] = INSIDE;
      }
    }
    return marks;
  }

  /** The commits just outside a set: the parents of its commits that are not in it. */
  boundaryOf(set: CommitSet): string[] {
    const boundary = new Set<string>();
    const firstOutside = set.includes(UNSEEN) ? set.indexOf(UNSEEN) : set.length;
    for (let at = this.#firstLinkTo[firstOutside]!; at < set.length; at++) {
      if (set[at] !== INSIDE) continue;
      for (let link = this.#linkStart[at]!; link < this.#linkStart[at + 1]!; link++) {
        const parent = this.#parents[link]!;
        if (set[parent] !== INSIDE) boundary.add(this.shas[parent]!);
      }
    }
    return [...boundary];
  }

  setOf(shas: string[]): CommitSet {
    const set = new Uint8Array(this.shas.length);
    for (const sha of shas) set[this.#positions.get(sha)!] = INSIDE;
    return set;
  }

  unionOf(sets: CommitSet[]): CommitSet {
    const union = new Uint8Array(sets.reduce((longest, set) => Math.max(longest, set.length), 0));
    // Sets mostly overlap, so only the gaps that the longer ones leave are looked at.
    for (const set of sets.toSorted((a, b) => b.length - a.length)) {
      let gap = union.indexOf(UNSEEN);
      while (gap >= 0 && gap < set.length) {
        union[gap] = set[gap]!;
        gap = union.indexOf(UNSEEN, gap + 1);
      }
    }
    return union;
  }

  /** The commits of a set, newest first. */
  list(set: CommitSet): string[] {
    return this.shas.slice(0, set.length).filter((_, at) => set[at] === INSIDE);
  }

  /** The commits in order. With a set, only those in it. */
  oldestFirst<T extends { sha: string }>(commits: T[], set?: CommitSet): T[] {
    return commits.map((commit) => ({ commit, at: this.#positions.get(commit.sha)! }))
      .filter(({ at }) => set === undefined || set[at] === INSIDE)
      .sort((a, b) => b.at - a.at)
      .map(({ commit }) => commit);
  }
}

export function isSubset(set: CommitSet, of: CommitSet): boolean {
  return set === of || set.every((mark, at) => mark !== INSIDE || of[at] === INSIDE);
}

/** Reads no message and no diff. `listed` is used if it starts at the tip: HEAD may have moved. */
export async function readGraph(
  cwd: string,
  tip: string | null,
  listed?: Promise<string | undefined>,
): Promise<CommitGraph> {
  if (tip === null) return new CommitGraph([]);
  const earlier = listed && await listed;
  const listing = earlier?.startsWith(tip) ? earlier : await listParents(cwd, tip);
  return new CommitGraph(splitLines(listing));
}

/** A line for each commit that the tip reaches, with its id and then its parents' ids. */
export function listParents(cwd: string, tip: string): Promise<string> {
  return git(cwd, ["rev-list", "--date-order", "--parents", tip, "--"], { env: BUFFERED });
}
