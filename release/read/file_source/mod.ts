// Change files as the planner's source: those that are there, and those that a release which is not
// finished has used already.

import { compareText } from "../../base/text.ts";
import type { Change } from "../../changes/change.ts";
import { readsCommits } from "../../changes/commits.ts";
import {
  type ChangeFile,
  type FileRules,
  understandChangeFile,
  understandPastFile,
} from "../../changes/files/change_file.ts";
import {
  besideFiles,
  changeFromFile,
  distinctChanges,
  fileChangeOf,
  requestsAmong,
} from "../../changes/files/changes.ts";
import { isPrereleasedFile, pathAsWritten } from "../../changes/files/paths.ts";
import type { PreMode } from "../../changes/files/pre_mode.ts";
import type { FileChange, PlannedFile } from "../../changes/types.ts";
import type { Component } from "../../config/types.ts";
import type { History } from "../../history/history.ts";
import type { ComponentState } from "../../plan/input.ts";
import { isPrerelease } from "../../version/version.ts";
import { readChangeNames } from "../change_files.ts";
import { readArrivals } from "../pull_requests.ts";
import type { Standings } from "../standing.ts";
import type { UntaggedRelease } from "../untagged_releases.ts";
import { FileLog } from "./file_log.ts";
import { readCommittedPaths, readPresent } from "./present.ts";
import { type CommitSpan, readUsedByLastBump, readUsedInCommits } from "./used.ts";

/** What a plan needs of change files, besides their changes. */
export interface FileFindings {
  files: PlannedFile[];
  warnings: string[];
  preMode: PreMode | undefined;
}

interface PresentFile extends ChangeFile {
  text: string;
  isPrereleased: boolean;
  /** The commit that added it. */
  sha: string | null;
  /** Whether it is older than all that a shallow clone has, so that `sha` is not known. */
  predatesClone: boolean;
}

export class FileSource {
  readonly #history: History;
  readonly #log: FileLog;
  #files: PresentFile[] = [];
  #preMode: PreMode | undefined;
  #knownRules: FileRules | undefined;

  private constructor(history: History, log: FileLog) {
    this.#history = history;
    this.#log = log;
  }

  static async open(history: History): Promise<FileSource> {
    const source = new FileSource(history, new FileLog(history, await history.graph()));
    await source.#readPresent();
    return source;
  }

  /** Adds the commits that brought a file after each release commit. Returns whether any file is late. */
  async addLateCommits(untagged: Map<Component, UntaggedRelease>): Promise<boolean> {
    const graph = await this.#history.graph();
    const isAfter = (release: string, sha: string | null) =>
      sha === null || !graph.isAncestor(sha, release);
    for (const [component, release] of untagged) {
      const added = changesIn(this.#pending, component).flatMap(({ sha }) => sha ?? []);
      const late = new Set(added.filter((sha) => isAfter(release.sha, sha)));
      for (const { sha } of release.late) late.delete(sha);
      release.late.push(...await this.#history.load([...late]));
    }
    const asking = this.#pending.filter(({ parts }) =>
      parts.some(({ component, bump }) => component && bump)
    );
    return [...untagged.values()].some((release) =>
      asking.some(({ sha, predatesClone }) => !predatesClone && isAfter(release.sha, sha))
    );
  }

  /** Joins the files' changes to the commits' that the states have. */
  async addChanges(
    states: Map<Component, ComponentState>,
    { standings, isSinceRef }: { standings: Standings; isSinceRef: boolean },
  ): Promise<FileFindings> {
    if (isSinceRef) await this.#keepThoseAfter([...standings.values()][0]?.from ?? []);
    const used = isSinceRef ? new Map<Component, FileChange[]>() : await this.#readUsed(standings);
    const isPrereleased = (path: string) =>
      isPrereleasedFile(path) || this.#preMode?.usedInPlace.includes(path);

    for (const [component, state] of states) {
      const taken = used.get(component) ?? [];
      const all = inOrder([...taken, ...changesIn(this.#files, component)]);
      const fresh = inOrder([
        ...taken.filter(({ file }) => !isPrereleased(file)),
        ...changesIn(this.#pending, component),
      ]);
      // What a pre-release kept for a component that is no longer at one has yet to be listed.
      state.changes = await this.join(isPrerelease(state.version) ? fresh : all, state.changes);
      if (state.sinceStable) {
        state.sinceStable.changes = await this.join(all, state.sinceStable.changes);
      }
    }
    return {
      files: this.#files.map(plannedFile),
      warnings: this.#files.flatMap(warningsAbout),
      preMode: this.#preMode,
    };
  }

  /** What the releases in each span took from change files. */
  async usedIn(spans: CommitSpan[]): Promise<Map<Component, FileChange[]>> {
    const sources = { log: this.#log, rules: () => this.#rules };
    const used = await readUsedInCommits(this.#history, spans, sources);
    return new Map([...used].map(([component, changes]) => [component, inOrder(changes)]));
  }

  /** One component's changes from both sources, as `change_sources` has it. */
  async join(files: FileChange[], commits: Change[]): Promise<Change[]> {
    const fromFiles = files.map(changeFromFile);
    if (!readsCommits(this.#history.config.project)) {
      return [...fromFiles, ...requestsAmong(commits)];
    }
    const graph = await this.#history.graph();
    const origins = files.flatMap(({ sha }) => sha && graph.reaches(sha) ? sha : []);
    const arrivals = await readArrivals(this.#history, origins);
    const filesOf = (commit: string) =>
      files.filter(({ sha }) => arrivals.get(sha ?? "")?.commits.includes(commit));
    return [...fromFiles, ...besideFiles(commits, filesOf)];
  }

  get #pending(): PresentFile[] {
    return this.#files.filter(({ isPrereleased }) => !isPrereleased);
  }

  /** Manifests are read only once there is a name to look up. */
  get #rules(): FileRules {
    const { config } = this.#history;
    return this.#knownRules ??= { project: config.project, names: readChangeNames(config) };
  }

  async #readPresent(): Promise<void> {
    const { isPast, repository: { head, shallow } } = this.#history;
    const understand = isPast ? understandPastFile : understandChangeFile;
    const { texts, preMode } = await readPresent(this.#history);
    this.#preMode = preMode;
    const committed = await readCommittedPaths(this.#history);
    for (const file of texts) {
      // A pre-release that is not committed has moved its files on the disk alone.
      const path = [file.name, pathAsWritten(file.name)].find((path) => committed.has(path));
      const sha = path === undefined ? null : await this.#log.originOf(path, head!);
      const { text, isPrereleased } = file;
      const predatesClone = shallow && path !== undefined && sha === null;
      const understood = understand(file, this.#rules);
      this.#files.push({ ...understood, text, isPrereleased, sha, predatesClone });
    }
  }

  async #keepThoseAfter(from: string[]): Promise<void> {
    const graph = await this.#history.graph();
    const isEarlier = (sha: string) =>
      from.some((start) => graph.reaches(start) && graph.isAncestor(sha, start));
    this.#files = this.#pending.filter(({ sha, predatesClone }) =>
      sha === null ? !predatesClone : !isEarlier(sha)
    );
  }

  /** A version above the last release's, committed or not, is planned again with all that it used. */
  async #readUsed(standings: Standings): Promise<Map<Component, FileChange[]>> {
    const ahead = [...standings].filter(([, { floor }]) => floor !== undefined);
    const used = await this.usedIn(ahead.map(([component, { from }]) => ({ component, from })));
    for (const [component, changes] of await readUsedByLastBump(this.#history, standings)) {
      used.set(component, [...used.get(component) ?? [], ...changes]);
    }
    return used;
  }
}

function changesIn(files: PresentFile[], component: Component): FileChange[] {
  return files.flatMap((file) => fileChangeOf(file, { component, sha: file.sha }) ?? []);
}

/** By the files' names, as changesets lists them. */
function inOrder(changes: FileChange[]): FileChange[] {
  return distinctChanges(changes)
    .sort((a, b) => compareText(pathAsWritten(a.file), pathAsWritten(b.file)));
}

function plannedFile({ path, text, isPrereleased, parts }: PresentFile): PlannedFile {
  return {
    file: path,
    text,
    prereleased: isPrereleased,
    parts: parts.map(({ name, type, component, bump }) => (
      { name, type, component: component?.name ?? null, bump_kind: bump ?? null }
    )),
  };
}

function warningsAbout({ path, parts }: ChangeFile): string[] {
  return parts.filter(({ component, bump }) => !component && bump).map(({ name, line }) =>
    `${path}:${line}: no component releases ${name}, so this line waits; remove it, or add a component`
  );
}
