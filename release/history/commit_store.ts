// The commits whose messages and files have been read, and each component's share of them.

import { compilePythonRegex } from "../base/python_regex.ts";
import { linesEndInLoneCr } from "../base/text.ts";
import type { Component, Config } from "../config/types.ts";
import { type LogEntry, readLog, type Selection } from "../git/log.ts";
import type { Location } from "../git/repository.ts";
import { type Affects, Attribution, releaseRequests } from "./attribution.ts";
import {
  type Commit,
  type Dialect,
  parseMessage,
  type ReadCommit,
  withoutPrefix,
} from "./commit.ts";
import { dialectOf } from "./dialect.ts";
import { headerOf, titleOf } from "./host_messages.ts";
import type { Ownership } from "./ownership.ts";

export interface StoreOptions {
  affects?: Affects;
  onProgress?: (message: string) => void;
}

/** The `!` after a header's type and scope. */
const BREAKING_MARK = /^(\w+(?:\([^)]*\))?)!:/;
const PROGRESS_EVERY = 500;
/** With fewer, another git process costs more than it saves. */
const COMMITS_PER_PROCESS = 1000;
/** Beyond this, our own reading of the output is what takes the time. */
const MOST_PROCESSES = 8;

export class CommitStore {
  /** Every commit read so far, by its id. */
  readonly commits: Map<string, ReadCommit> = new Map();
  readonly dialect: Dialect;
  readonly #location: Location;
  readonly #options: StoreOptions;
  readonly #attribution: Attribution;
  readonly #releasePattern: RegExp;
  readonly #countsEmpty: boolean;
  readonly #shares: Map<Component, Commit[]>;

  constructor(
    { config, ownership, repository }: {
      config: Config;
      ownership: Ownership;
      repository: Location;
    },
    options: StoreOptions,
  ) {
    this.dialect = dialectOf(config);
    this.#location = repository;
    this.#options = options;
    this.#attribution = new Attribution(config, ownership);
    this.#releasePattern = compilePythonRegex(config.project.release_commit_pattern, "y");
    this.#countsEmpty = config.project.empty_commits === "all";
    this.#shares = new Map(config.components.map((component) => [component, []]));
  }

  /** Its part of every commit read so far, in no order. */
  sharesOf(component: Component): Commit[] {
    return this.#shares.get(component)!;
  }

  /** Reads some commits, with a git process for each core when they are many. */
  async load(shas: string[]): Promise<void> {
    await this.read(...splitAmongCores(shas).map((part) => ({ shas: part })));
  }

  /** Returns the ids in the order in which they came. */
  read(...selections: Selection[]): Promise<string[]> {
    return this.#takeFrom((take) =>
      Promise.all(selections.map((selection) => readLog(this.#location.top, selection, take)))
    );
  }

  /** As `read`, for commits that git has given already. */
  add(entries: LogEntry[]): Promise<string[]> {
    return this.#takeFrom((take) => entries.forEach(take));
  }

  async #takeFrom(source: (take: (entry: LogEntry) => void) => unknown): Promise<string[]> {
    const { affects, onProgress } = this.#options;
    const shas: string[] = [];
    const undecided: Commit[] = [];
    const take = (entry: LogEntry) => {
      shas.push(entry.sha);
      if (shas.length % PROGRESS_EVERY === 0) {
        onProgress?.(`reading history: ${shas.length} commits`);
      }
      if (this.commits.has(entry.sha)) return;
      const commit = this.parse(entry);
      this.commits.set(commit.sha, commit);
      if (commit.isRelease) return;
      if (affects) undecided.push(commit);
      else this.#share(commit, this.#attribution.split(commit));
    };
    await source(take);
    for (const commit of undecided) {
      const shares = this.#attribution.split(commit);
      await this.#attribution.extend(shares, commit, affects!);
      this.#share(commit, shares);
    }
    return shas;
  }

  parse(entry: LogEntry): ReadCommit {
    const { sha, parents } = entry;
    const message = withLineFeeds(entry.message);
    const { files, statuses } = belowPrefix(entry, this.#location.prefix);
    const { type, scope, breaking, subject } = parseMessage(message, {
      dialect: this.dialect,
      isMerge: parents.length > 1,
    });
    const isEmpty = entry.files.length === 0 && parents.length < 2;
    // An empty "chore: release 2.0.0" with a Release-As footer asks for a release, and is none.
    const isRequest = isEmpty && releaseRequests({ message }).length > 0;
    const isRelease = !isRequest && this.#isRelease(message, breaking);
    const commit = {
      sha,
      message,
      type,
      scope,
      breaking,
      subject,
      files,
      statuses,
      parents,
      isRelease,
    };
    return isEmpty && this.#countsEmpty ? { ...commit, empty: true } : commit;
  }

  #isRelease(message: string, breaking: boolean): boolean {
    const matches = (line: string) => {
      this.#releasePattern.lastIndex = 0;
      return this.#releasePattern.test(breaking ? line.replace(BREAKING_MARK, "$1:") : line);
    };
    const [header, title] = [headerOf(message), titleOf(message)];
    if (matches(header) || (title !== header && matches(title))) return true;
    return this.dialect.prefix !== undefined && matches(withoutPrefix(title, this.dialect));
  }

  #share(commit: Commit, shares: Map<Component, string[]>): void {
    for (const [component, files] of shares) {
      this.#shares.get(component)!.push(withFiles(commit, files));
    }
  }
}

/** A commit in its public form, with one component's files. */
export function withFiles(commit: Commit, files: string[]): Commit {
  const { sha, message, type, scope, breaking, subject } = commit;
  const share = { sha, message, type, scope, breaking, subject, files };
  return commit.empty ? { ...share, empty: true } : share;
}

/** Keeps neighbours together, since git reuses what it unpacked for the commit before. */
export function splitAmongCores(shas: string[]): string[][] {
  const cores = Math.min(navigator.hardwareConcurrency, MOST_PROCESSES);
  const count = Math.min(cores, Math.ceil(shas.length / COMMITS_PER_PROCESS));
  const size = Math.ceil(shas.length / count);
  return Array.from({ length: count }, (_, part) => shas.slice(part * size, (part + 1) * size));
}

/** To git, lines that end in a lone CR are one line, and their footers would be lost. */
function withLineFeeds(message: string): string {
  // Git ends each message with a line feed of its own.
  return linesEndInLoneCr(message.trimEnd()) ? message.replace(/\r\n?/g, "\n") : message;
}

/** The files below the config's root, relative to it. */
function belowPrefix(entry: LogEntry, prefix: string): Pick<LogEntry, "files" | "statuses"> {
  if (prefix === "") return entry;
  const below = { files: [] as string[], statuses: "" };
  for (const [index, file] of entry.files.entries()) {
    if (!file.startsWith(prefix)) continue;
    below.files.push(file.slice(prefix.length));
    below.statuses += entry.statuses[index];
  }
  return below;
}
