// A repository with a remote on a mock forge, and the things that people and CI jobs do there.

import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describeError, ReleaseError } from "../../../release/base/errors.ts";
import { loadConfig } from "../../../release/config/load.ts";
import type { ForgeKind } from "../../../release/forge/forge.ts";
import { publish, releasePullRequest } from "../../../release/ship/mod.ts";
import type { PublishOptions, PullRequestOptions } from "../../../release/ship/types.ts";
import { type MockForge, startForge } from "../../support/forges/mod.ts";
import type { MergeMethod } from "../../support/forges/state.ts";
import { GitDirectory } from "../../support/git/directory.ts";
import { copyRefs, isAncestor, tracking } from "../../support/git/history.ts";
import { type Files, MAIN, Repo } from "../../support/repo.ts";

export const BRANCH = "wharf/release/main";
export const MERGE_METHODS: MergeMethod[] = ["merge", "squash", "rebase"];

export class Project {
  /** Added to the forge's variables. */
  env: Record<string, string> = {};

  private constructor(readonly repo: Repo, readonly forge: MockForge) {}

  /** The releases that the repository has tags for are on the forge too. */
  static async of(repo: Repo, kind: ForgeKind = "github"): Promise<Project> {
    const project = new Project(repo, await startForge(kind, repo.addRemote()));
    for (const tag of repo.tags()) project.forge.addRelease({ tag });
    return project;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.forge[Symbol.asyncDispose]();
    this.repo[Symbol.dispose]();
  }

  onRemote(...args: string[]): string {
    return this.repo.git("--git-dir", this.forge.bareRepository, ...args);
  }

  /** Everything that the remote and the forge hold. */
  state(): string {
    const { pullRequests, releases } = this.forge;
    return this.onRemote("show-ref") + JSON.stringify({ pullRequests, releases });
  }

  /** Gives the remote a hook. It can name the bare repository as `.`. */
  hook(name: string, body: string): void {
    this.repo.script(`../remote.git/hooks/${name}`, body);
  }

  /** What a CI job starts with. It has none of the objects that the remote's refs do not reach. */
  clone(branch = "main", identity = "ci"): Repo {
    const clone = new Repo();
    clone.configure(`[user]\nemail = ${identity}@example.com\n`);
    clone.fetchFrom(this.forge.bareRepository);
    clone.git("checkout", "--quiet", "-B", branch, `origin/${branch}`);
    return clone;
  }

  pull(): void {
    const onRemote = "../remote.git/refs/heads/main";
    const isLevel = this.repo.exists(onRemote) &&
      this.repo.read(onRemote).trim() === this.repo.head();
    if (isLevel) return;
    const [ours, theirs] = [this.repo.plain(), this.forge.plain()];
    if (ours && theirs) {
      copyRefs(theirs, ours, [tracking(MAIN)]);
      this.repo.git("merge", "--quiet", "--ff-only", "origin/main");
    } else {
      this.repo.git("pull", "--quiet", "--ff-only", "origin", "main");
    }
  }

  /** A commit that lands on main, by way of no hook. */
  land(message: string, ...changes: (string | Files)[]): string {
    this.pull();
    const sha = this.repo.commit(message, ...changes);
    const [ours, theirs] = [this.repo.plain(), this.forge.plain()];
    if (ours && theirs && isAncestor(ours, theirs.ref(MAIN)!, ours.ref(MAIN)!)) {
      copyRefs(ours, theirs, [[MAIN, MAIN]]);
    } else {
      this.onRemote("fetch", "--quiet", this.repo.path, "main:main");
    }
    return sha;
  }

  /** Somebody works on a release branch in a clone of their own, and pushes by force. */
  edit(work: (clone: Repo) => void, branch = BRANCH): void {
    using clone = this.clone(branch, "person");
    work(clone);
    const [ours, theirs] = [clone.plain(), GitDirectory.ifPlain(this.forge.bareRepository)];
    const target = `refs/heads/${branch}`;
    if (ours && theirs) copyRefs(ours, theirs, [[ours.currentBranch() ?? "HEAD", target]]);
    else clone.git("push", "--quiet", "--force", "origin", `HEAD:${target}`);
  }

  /** Merges the oldest open request, and returns main's new commit. */
  merge(method: MergeMethod = "merge", options: Parameters<MockForge["merge"]>[2] = {}): string {
    const sha = this.forge.merge(this.forge.openPullRequests()[0]!.number, method, options);
    this.pull();
    return sha;
  }

  pr(options: PullRequestOptions = {}, repo = this.repo) {
    return releasePullRequest(loadConfig(`${repo.path}/${repo.cwd}`), this.#with(options));
  }

  /** What `wharf pr` did to each branch. */
  async actions(options: PullRequestOptions = {}, repo = this.repo): Promise<string[]> {
    return (await this.pr(options, repo)).pull_requests.map(({ action }) => action);
  }

  publish(options: PublishOptions = {}, repo = this.repo) {
    return publish(loadConfig(`${repo.path}/${repo.cwd}`), this.#with(options));
  }

  /** The tags of the releases that `wharf publish` finished, or the components of its snapshots. */
  async released(options: PublishOptions = {}, repo = this.repo): Promise<string[]> {
    return (await this.publish(options, repo)).released.map(({ tag, component }) =>
      tag ?? component
    );
  }

  /** Opens the request and merges it. */
  async mergeRelease(options: PullRequestOptions = {}): Promise<string> {
    await this.pr(options);
    return this.merge();
  }

  fileOn(ref: string, name: string): string {
    return this.onRemote("show", `${ref}:${name}`);
  }

  /** The subjects of a release branch's own commits, oldest first. */
  subjects(branch = BRANCH): string[] {
    return this.onRemote("log", "--reverse", "--format=%s", `main..${branch}`).split("\n");
  }

  #with<Options extends { env?: Record<string, string> }>(options: Options): Options {
    return { ...options, env: { ...this.forge.env, ...this.env, ...options.env } };
  }
}

export function replaceIn(repo: Repo, name: string, from: string | RegExp, to: string): Files {
  const text = repo.read(name);
  assert(text.replace(from, to) !== text, `${name} has no ${from}:\n${text}`);
  return { [name]: text.replace(from, to) };
}

export async function assertFails(
  work: () => Promise<unknown>,
  code: string,
  ...words: string[]
): Promise<ReleaseError> {
  const error = await assertRejects(work, ReleaseError);
  assertEquals(error.code, code, describeError(error));
  for (const word of words) assertStringIncludes(describeError(error), word);
  return error;
}

export function assertHas(text: string, ...parts: string[]): void {
  for (const part of parts) assertStringIncludes(text, part);
}

export function assertLacks(text: string, ...parts: string[]): void {
  for (const part of parts) assert(!text.includes(part), `${part} is in:\n${text}`);
}
