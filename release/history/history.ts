import { ReleaseError } from "../base/errors.ts";
import type { Component, Config } from "../config/types.ts";
import type { CommittedFiles } from "../git/blobs.ts";
import { type Clone, prefetchTrees } from "../git/clone.ts";
import { type CommitGraph, type CommitSet, readGraph } from "../git/graph.ts";
import { listWithParents, readLog } from "../git/log.ts";
import { type Opening, startOpening } from "../git/opening.ts";
import { asPlainRevision, type Repository, resolveCommit } from "../git/repository.ts";
import type { Commit, Dialect, ReadCommit } from "./commit.ts";
import { CommitStore, type StoreOptions } from "./commit_store.ts";
import { Coverage } from "./coverage.ts";
import { type Ownership, readOwnership } from "./ownership.ts";
import { Screening } from "./screening.ts";
import { ShallowGuard } from "./shallow_guard.ts";
import { lastRelease, sortTags, type VersionTag } from "./version_tags.ts";

interface HistoryOptions extends StoreOptions {
  /** The full id of a commit to read history from, in place of HEAD. */
  at?: string;
  /** Given by a caller that has asked git already. */
  opening?: Opening;
}

/** A component's commits that `to` (by default the tip) reaches and none of `from` does. */
export interface Range {
  component: Component;
  from: string[];
  to?: string;
  /** Set where it is known, without the graph, that the range has no merge. */
  isOneLine?: boolean;
}

/** A range in which one more file or directory matters, besides the component's own. */
export interface FileRange extends Range {
  file: string;
}

/** A range and its commits, oldest first. */
export interface Span extends Range {
  commits: Commit[];
}

export interface CommitsSince extends Pick<Range, "from" | "isOneLine"> {
  /** In the config's order, and each oldest first. */
  byComponent: Commit[][];
}

/**
 * A repository's history, as the components see it. The parent links are read once, and messages
 * and diffs only for the commits that are asked for, in batches of any size.
 */
export class History {
  readonly config: Config;
  /** Its `head` is the tip. */
  readonly repository: Repository;
  readonly clone: Clone;
  readonly files: CommittedFiles;
  readonly ownership: Ownership;
  readonly dialect: Dialect;
  /** Every commit read so far, by its id. */
  readonly commits: ReadonlyMap<string, ReadCommit>;
  /** Whether the tip is a commit that was asked for, so that the working tree is not its own. */
  readonly isPast: boolean;
  readonly #store: CommitStore;
  readonly #shallowGuard: ShallowGuard;
  /** `empty_commits` or a plugin's `affects` may give a component any commit, whatever its paths. */
  readonly #isAnyPathPossible: boolean;
  readonly #coverage = new Coverage();
  readonly #opening: Opening | undefined;
  #tags: Map<Component, VersionTag[]> | undefined;
  #graph: Promise<CommitGraph> | undefined;
  #screening: Screening | undefined;
  #expected: Range[] = [];

  private constructor(
    parts: Pick<History, "config" | "repository" | "clone" | "files" | "ownership">,
    options: HistoryOptions,
  ) {
    this.config = parts.config;
    this.repository = { ...parts.repository, head: options.at ?? parts.repository.head };
    this.clone = parts.clone;
    this.files = parts.files;
    this.ownership = parts.ownership;
    this.isPast = options.at !== undefined;
    this.#opening = options.opening;
    this.#store = new CommitStore(parts, options);
    this.#shallowGuard = new ShallowGuard(this.repository);
    this.#isAnyPathPossible = options.affects !== undefined ||
      parts.config.project.empty_commits === "all";
    this.commits = this.#store.commits;
    this.dialect = this.#store.dialect;
  }

  static async open(config: Config, options: HistoryOptions = {}): Promise<History> {
    const { repository, clone, files } = await (options.opening ?? startOpening(config.root))
      .opened;
    const ownership = await readOwnership(config, repository, clone);
    return new History({ config, repository, clone, files, ownership }, options);
  }

  graph(): Promise<CommitGraph> {
    if (this.#graph) return this.#graph;
    const { top, head } = this.repository;
    this.#graph = readGraph(top, head, this.#opening?.parentsFromHead);
    // Nearly all who need the graph need the tags next, and git takes a while to answer.
    this.#tags ??= sortTags(this.config, this.repository.tags);
    return this.#graph;
  }

  /** A component's tags on any branch, highest first. */
  allTags(component: Component): VersionTag[] {
    this.#tags ??= sortTags(this.config, this.repository.tags);
    return this.#tags.get(component)!;
  }

  /** A component's tags that the tip reaches, highest first. */
  async reachableTags(component: Component): Promise<VersionTag[]> {
    const all = this.allTags(component);
    const graph = all.length > 0 ? await this.graph() : undefined;
    const reachable = all.filter(({ sha }) => graph!.reaches(sha));
    const reachesHighest = reachable.length > 0 && reachable[0] === all[0];
    if (!reachesHighest) await this.requireFullClone(`the last tag of ${component.name}`);
    return reachable;
  }

  /** `hidden` is what a shallow clone might keep from us. */
  async requireFullClone(hidden: string): Promise<void> {
    await this.#shallowGuard.requireFullClone(hidden);
  }

  async currentTag(component: Component): Promise<VersionTag | undefined> {
    const tags = await this.reachableTags(component);
    return tags.length > 0 ? lastRelease(tags, await this.graph()) : undefined;
  }

  /** Has the next reading take in these ranges too, so that git need not pass over them twice. */
  expect(ranges: Range[]): void {
    this.#expected = ranges;
  }

  /** The commits of each range, oldest first. */
  async commitsIn(ranges: Range[]): Promise<Commit[][]> {
    if (this.repository.head === null || ranges.length === 0) return ranges.map(() => []);
    const graph = await this.graph();
    const sets = await this.#loadRanges(ranges);
    return ranges.map(({ component }, index) =>
      graph.oldestFirst(this.#store.sharesOf(component), sets[index])
    );
  }

  /** The commits of each range that touch one file, newest first. Release commits are among them. */
  async commitsTouching(ranges: FileRange[]): Promise<ReadCommit[][]> {
    if (ranges.length === 0) return [];
    const graph = await this.graph();
    const sets = await this.#loadRanges(ranges);
    const byFile = new Map(ranges.map(({ file }) => [file, [] as ReadCommit[]]));
    for (const commit of this.commits.values()) {
      for (const file of commit.files) byFile.get(file)?.push(commit);
    }
    return ranges.map(({ file }, index) =>
      graph.oldestFirst(byFile.get(file)!, sets[index]).reverse()
    );
  }

  /** The commits of a range that touch anything below a directory, oldest first. */
  async commitsBelow(range: Range, directory: string): Promise<ReadCommit[]> {
    const [set] = await this.#loadRanges([{ ...range, file: directory }]);
    const start = directory === "" ? "" : `${directory}/`;
    const touching = this.commitsWhere(({ files }) => files.some((file) => file.startsWith(start)));
    return (await this.graph()).oldestFirst(touching, set);
  }

  /** Among the commits read so far, in no order. */
  commitsWhere(test: (commit: ReadCommit) => boolean): ReadCommit[] {
    return [...this.commits.values()].filter(test);
  }

  /** The merges that `to` reaches and none of `from` does, newest first. */
  async mergesBetween(from: string[], to: string): Promise<ReadCommit[]> {
    const graph = await this.graph();
    return await this.load(graph.list(graph.between(from, to)).filter((sha) => graph.isMerge(sha)));
  }

  /** These commits, read now if they have not been. The tip must reach them. */
  async load(shas: string[]): Promise<ReadCommit[]> {
    await this.#prefetch(shas);
    await this.#load(shas);
    return shas.map((sha) => this.commits.get(sha)!);
  }

  /** Every component's part of these commits, oldest first. Takes them newest first. */
  async select(shas: string[]): Promise<Commit[][]> {
    await this.load(shas);
    return this.#sharesOf(shas);
  }

  /** The commit on the tip's first-parent line that brought a commit in: a merge, or itself. */
  async landingOf(sha: string): Promise<string> {
    const graph = await this.graph();
    const later = graph.descendantsOf(sha);
    return graph.firstParentLine(this.repository.head!).findLast((id) => graph.has(later, id))!;
  }

  /** The commits of another branch that the tip does not reach, and those that they grew from. */
  async branchOf(sha: string): Promise<{ commits: ReadCommit[]; forks: string[] }> {
    const graph = await this.graph();
    if (graph.reaches(sha)) return { commits: [], forks: [sha] };
    const commits: ReadCommit[] = [];
    const selection = { from: this.repository.head, to: sha };
    await this.#prefetchBetween(selection);
    await readLog(
      this.repository.top,
      selection,
      (entry) => commits.push(this.#store.parse(entry)),
    );
    return { commits, forks: parentsBeyond(commits).filter((parent) => graph.reaches(parent)) };
  }

  /** Every component's commits in `REF..HEAD`, and the commits that they grew from. */
  async commitsSince(ref: string): Promise<CommitsSince> {
    const { head, shallow } = this.repository;
    // A plain name goes straight to `git log`, which spares a process unless it turns out unknown.
    const plain = shallow || head === null ? undefined : asPlainRevision(ref);
    const from = plain ?? await this.#resolveSince(ref);
    if (head === null) return { byComponent: this.#sharesOf([]), from: [] };
    let shas: string[];
    try {
      shas = await this.#readBetween({ from, to: head });
    } catch (error) {
      // If the ref is the cause, this throws a clearer error.
      await this.#resolveSince(ref);
      throw error;
    }
    if (shallow) {
      const graph = await this.graph();
      const hidden = "commits since the ref given to --since";
      await this.#shallowGuard.requireWhole(graph, [{ set: graph.setOf(shas), hidden }], from);
    }
    const commits = shas.map((sha) => this.commits.get(sha)!);
    return {
      byComponent: this.#sharesOf(shas),
      from: shas.length > 0 ? parentsBeyond(commits) : [head],
      isOneLine: commits.every(({ parents }) => parents.length < 2),
    };
  }

  /** Returns the ids, newest first. */
  async #readBetween(range: { from: string; to: string }): Promise<string[]> {
    const shortLog = this.#opening?.shortLog;
    const entries = shortLog?.from === range.from ? await shortLog.entries : undefined;
    // HEAD may have moved between two questions.
    if (entries && entries[0]?.sha === range.to) return await this.#store.add(entries);
    await this.#prefetchBetween(range);
    return await this.#store.read(range);
  }

  async #resolveSince(ref: string): Promise<string> {
    const sha = await resolveCommit(this.repository.top, ref);
    if (sha !== undefined) return sha;
    throw new ReleaseError("unknown_ref", `--since: git knows no commit "${ref}"`, {
      remedy: this.repository.shallow
        ? "this is a shallow clone: run `git fetch --unshallow --tags`"
        : "check its spelling, or fetch it first",
    });
  }

  /** Reads what concerns each range's component, or its `file`. */
  async #loadRanges(ranges: (Range & Partial<FileRange>)[]): Promise<CommitSet[]> {
    const graph = await this.graph();
    const wanted = ranges.concat(this.#expected);
    this.#expected = [];
    const needs = wanted.map(({ component, from, to = this.repository.head!, file }) => {
      const set = graph.between(from, to);
      const paths = this.#isAnyPathPossible ? [""] : this.ownership.prefixesOf(component);
      const hidden = `commits of ${component.name}`;
      return { component, set, paths: paths.concat(file ?? []), hidden };
    });
    const unmet = needs.filter((need) => !this.#coverage.has(need));
    await this.#shallowGuard.requireWhole(graph, unmet);
    const screening = this.#screening ??= new Screening(graph, this.repository);
    const { whole, old, paths } = screening.divide(unmet);
    await this.#prefetch([...whole, ...old]);
    const [screened] = await Promise.all([screening.screen(old, paths), this.#load(whole)]);
    await this.#load(screened);
    this.#coverage.add(unmet);
    return needs.slice(0, ranges.length).map(({ set }) => set);
  }

  async #load(shas: string[]): Promise<void> {
    await this.#store.load(shas.filter((sha) => !this.commits.has(sha)));
  }

  get #lacksTrees(): boolean {
    return this.clone.promisor?.hasAllTrees === false;
  }

  /** A commit's diff needs its parents' directories too. */
  async #prefetch(shas: string[]): Promise<void> {
    if (!this.#lacksTrees) return;
    const graph = await this.graph();
    const unread = shas.filter((sha) => !this.commits.has(sha));
    const needed = new Set(unread.flatMap((sha) => [sha, ...graph.parentsOf(sha)]));
    await prefetchTrees(this.repository.top, this.clone, [...needed]);
  }

  async #prefetchBetween(range: { from: string | null; to: string }): Promise<void> {
    if (!this.#lacksTrees) return;
    const { top } = this.repository;
    await prefetchTrees(top, this.clone, await listWithParents(top, range));
  }

  #sharesOf(shas: string[]): Commit[][] {
    const order = new Map(shas.map((sha, index) => [sha, index]));
    return this.config.components.map((component) =>
      this.#store.sharesOf(component).filter(({ sha }) => order.has(sha))
        .sort((a, b) => order.get(b.sha)! - order.get(a.sha)!)
    );
  }
}

/** The parents of some commits that are not among them. */
function parentsBeyond(commits: ReadCommit[]): string[] {
  const parents = new Set(commits.flatMap((commit) => commit.parents));
  return [...parents.difference(new Set(commits.map(({ sha }) => sha)))];
}
