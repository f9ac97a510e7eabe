import { ReleaseError } from "../base/errors.ts";
import { compilePythonRegex } from "../base/python_regex.ts";
import type { Component, Config } from "../config/types.ts";
import { CommitGraph, readGraph } from "../git/graph.ts";
import { type LogEntry, readLog, type Selection } from "../git/log.ts";
import { openRepository, type Repository, resolveCommit } from "../git/repository.ts";
import { readCutCommits } from "../git/shallow.ts";
import { type Affects, Attribution } from "./attribution.ts";
import { type Commit, headerOf, parseMessage } from "./commit.ts";
import { type Ownership, readOwnership } from "./ownership.ts";
import { shallowError, windowGuard } from "./shallow_guard.ts";
import { lastRelease, sortTags, type VersionTag } from "./version_tags.ts";

interface HistoryOptions {
  affects?: Affects;
  onProgress?: (message: string) => void;
}

/** A component's commits that `to` (by default the tip) reaches and `from` does not. */
export interface Range {
  component: Component;
  from: string | null;
  to?: string;
}

/** A commit that has been read, whole. */
export interface ReadCommit extends Commit {
  parents: string[];
  /** Whether `release_commit_pattern` matches. No component gets such a commit. */
  isRelease: boolean;
}

const PROGRESS_EVERY = 500;

/**
 * A repository's history, as the components see it. The parent links are read once, and messages
 * and diffs only for the commits that are asked for: one git process a batch, whatever its size.
 */
export class History {
  readonly config: Config;
  readonly repository: Repository;
  readonly ownership: Ownership;
  /** Every commit read so far, by its id. */
  readonly commits: Map<string, ReadCommit> = new Map();
  readonly #options: HistoryOptions;
  readonly #attribution: Attribution;
  readonly #releasePattern: RegExp;
  readonly #tags: Map<Component, VersionTag[]>;
  readonly #shares: Map<Component, Commit[]>;
  #allRead = false;
  #graph: Promise<CommitGraph> | undefined;
  #cuts: Promise<string[]> | undefined;

  /** `repository.head` is the tip. */
  constructor(config: Config, repository: Repository, options: HistoryOptions = {}) {
    this.config = config;
    this.repository = repository;
    this.ownership = readOwnership(config, repository);
    this.#options = options;
    this.#attribution = new Attribution(config, this.ownership);
    this.#releasePattern = compilePythonRegex(config.project.release_commit_pattern, "y");
    this.#tags = sortTags(config, repository.tags);
    this.#shares = new Map(config.components.map((component) => [component, []]));
  }

  static async open(config: Config, options?: HistoryOptions): Promise<History> {
    return new History(config, await openRepository(config.root), options);
  }

  graph(): Promise<CommitGraph> {
    return this.#graph ??= readGraph(this.repository.top, this.repository.head);
  }

  /** Called before anything else, it gets the graph from the same walk. */
  async readAll(): Promise<void> {
    const { head } = this.repository;
    if (head === null || this.#allRead) return;
    await this.requireFullClone("a component's last tag");
    await this.#read({ from: null, to: head });
    this.#allRead = true;
    this.#graph ??= Promise.resolve(new CommitGraph([...this.commits.values()]));
  }

  /** A component's tags on any branch, highest first. */
  allTags(component: Component): VersionTag[] {
    return this.#tags.get(component)!;
  }

  /** A component's tags that the tip reaches, highest first. */
  async reachableTags(component: Component): Promise<VersionTag[]> {
    const all = this.allTags(component);
    const graph = all.length > 0 ? await this.graph() : undefined;
    const reachable = all.filter(({ sha }) => graph!.positionOf(sha) !== undefined);
    if (reachable.length === 0 || reachable[0] !== all[0]) {
      await this.requireFullClone(`the last tag of ${component.name}`);
    }
    return reachable;
  }

  /** `hidden` is what a shallow clone might keep from us. */
  async requireFullClone(hidden: string): Promise<void> {
    if ((await this.#reachableCuts()).length > 0) throw shallowError(hidden);
  }

  async currentTag(component: Component): Promise<VersionTag | undefined> {
    const tags = await this.reachableTags(component);
    return tags.length > 0 ? lastRelease(tags, await this.graph()) : undefined;
  }

  /** The commits of each range, oldest first. */
  async windows(ranges: Range[]): Promise<Commit[][]> {
    const { head } = this.repository;
    if (head === null || ranges.length === 0) return ranges.map(() => []);
    const [graph, cuts] = await Promise.all([this.graph(), this.#reachableCuts()]);
    const isWhole = windowGuard(graph, cuts);
    const sets = ranges.map(({ component, from, to = head }) => {
      const set = graph.between(from, to);
      if (!isWhole(set)) throw shallowError(`commits of ${component.name}`);
      return set;
    });
    if (this.commits.size < graph.shas.length) await this.#load(graph.list(...sets));
    return ranges.map(({ component }, index) =>
      this.#shares.get(component)!.filter(({ sha }) => graph.has(sets[index]!, sha))
        .sort((a, b) => graph.positionOf(b.sha)! - graph.positionOf(a.sha)!)
    );
  }

  /** Every component's commits in `REF..HEAD`, oldest first, in the config's order. */
  async windowsSince(ref: string): Promise<Commit[][]> {
    const { top, head, shallow } = this.repository;
    const resolve = async () => {
      const sha = await resolveCommit(top, ref);
      if (sha !== undefined) return sha;
      throw new ReleaseError("unknown_ref", `--since: git knows no commit "${ref}"`, {
        remedy: shallow
          ? "this is a shallow clone: run `git fetch --unshallow --tags`"
          : "check its spelling, or fetch it first",
      });
    };
    // A plain name goes straight to `git log`, which spares a process unless it turns out unknown.
    const from = !shallow && head !== null && /^\w[\w/~^-]*$/.test(ref)
      ? `${ref}^{commit}`
      : await resolve();
    const shas = head === null ? [] : await this.#read({ from, to: head }).catch(async (error) => {
      await resolve();
      throw error;
    });
    if (shallow) await this.#checkWholeSince(from, shas);
    return this.#sharesOf(shas);
  }

  /** Every component's part of these commits, oldest first. Takes them newest first. */
  async select(shas: string[]): Promise<Commit[][]> {
    await this.#load(shas);
    return this.#sharesOf(shas);
  }

  async #load(shas: string[]): Promise<void> {
    await this.#read({ shas: shas.filter((sha) => !this.commits.has(sha)) });
  }

  #sharesOf(shas: string[]): Commit[][] {
    const order = new Map(shas.map((sha, index) => [sha, index]));
    return [...this.#shares.values()].map((commits) =>
      commits.filter(({ sha }) => order.has(sha))
        .sort((a, b) => order.get(b.sha)! - order.get(a.sha)!)
    );
  }

  async #checkWholeSince(from: string, shas: string[]): Promise<void> {
    const [graph, cuts] = await Promise.all([this.graph(), this.#allCuts()]);
    const reached = graph.positionOf(from) !== undefined;
    const window = new Uint8Array(graph.shas.length);
    for (const sha of shas) window[graph.positionOf(sha)!] = 1;
    // Where HEAD does not reach the ref, a cut on the ref's own side could hide the merge base.
    if (!windowGuard(graph, reached ? await this.#reachableCuts() : cuts)(window)) {
      throw shallowError("commits since the ref given to --since");
    }
  }

  #allCuts(): Promise<string[]> {
    return this.#cuts ??= readCutCommits(this.repository);
  }

  async #reachableCuts(): Promise<string[]> {
    const cuts = await this.#allCuts();
    const graph = cuts.length > 0 ? await this.graph() : undefined;
    return cuts.filter((sha) => graph!.positionOf(sha) !== undefined);
  }

  async #read(selection: Selection): Promise<string[]> {
    const { affects, onProgress } = this.#options;
    const shas: string[] = [];
    const undecided: Commit[] = [];
    await readLog(this.repository.top, selection, (entry) => {
      if (shas.push(entry.sha) % PROGRESS_EVERY === 0) {
        onProgress?.(`reading history: ${shas.length} commits`);
      }
      if (this.commits.has(entry.sha)) return;
      const commit = this.#parse(entry);
      this.commits.set(commit.sha, commit);
      if (commit.isRelease) return;
      if (affects) undecided.push(commit);
      else this.#share(commit, this.#attribution.split(commit));
    });
    for (const commit of undecided) {
      const shares = this.#attribution.split(commit);
      await this.#attribution.extend(shares, commit, affects!);
      this.#share(commit, shares);
    }
    return shas;
  }

  #parse({ sha, parents, message, files }: LogEntry): ReadCommit {
    const { prefix } = this.repository;
    const { type, scope, breaking, subject } = parseMessage(message);
    const header = headerOf(message);
    this.#releasePattern.lastIndex = 0;
    const isRelease = this.#releasePattern.test(
      breaking ? header.replace(/^(\w+(?:\([^)]*\))?)!:/, "$1:") : header,
    );
    if (prefix !== "") {
      files = files.filter((file) => file.startsWith(prefix)).map((file) =>
        file.slice(prefix.length)
      );
    }
    return { sha, message, type, scope, breaking, subject, files, parents, isRelease };
  }

  #share(
    { sha, message, type, scope, breaking, subject }: Commit,
    shares: Map<Component, string[]>,
  ): void {
    for (const [component, files] of shares) {
      this.#shares.get(component)!.push({ sha, message, type, scope, breaking, subject, files });
    }
  }
}
