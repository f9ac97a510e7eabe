// What a mock forge holds: a real bare repository, and its pull requests and releases.

import { assert } from "@std/assert";
import { GitDirectory } from "../git/directory.ts";
import { isAncestor } from "../git/history.ts";
import { run } from "../repo.ts";
import { mergeBranch } from "./merge.ts";

export interface MockPullRequest {
  number: number;
  branch: string;
  base: string;
  title: string;
  body: string;
  state: "open" | "closed" | "merged";
  /** The branch is in someone else's copy of the repository. */
  fromFork?: boolean;
}

export interface MockAsset {
  id: number;
  name: string;
  content: Uint8Array;
  /** What GitHub keeps of an upload that broke off. */
  halfUploaded?: boolean;
}

export interface MockRelease {
  id: number;
  tag: string;
  title: string;
  notes: string;
  draft: boolean;
  prerelease: boolean;
  assets: MockAsset[];
}

export type MergeMethod = "merge" | "squash" | "rebase";

export class ForgeState {
  readonly pullRequests: MockPullRequest[] = [];
  /** Oldest first. */
  readonly releases: MockRelease[] = [];
  /** GitLab's package registry, which holds the files that a release links to. */
  readonly packageFiles: (MockAsset & { package: string; version: string })[] = [];
  /** The tag of the release that GitHub marks as the latest. */
  latest: string | undefined;
  /** GitHub's setting by which a published release takes no more assets. */
  immutableReleases = false;
  /** GitHub's setting "Allow GitHub Actions to create and approve pull requests". */
  actionsMayOpenPullRequests = true;
  /** The most items on one page, whatever the client asks for. */
  pageSize = 50;
  #lastId = 1000;

  constructor(readonly bareRepository: string) {}

  nextId(): number {
    return ++this.#lastId;
  }

  addPullRequest(fields: Omit<MockPullRequest, "number" | "state">): MockPullRequest {
    const number = this.pullRequests.length + 1;
    const request: MockPullRequest = { ...fields, number, state: "open" };
    this.pullRequests.push(request);
    return request;
  }

  addRelease(fields: Partial<MockRelease> & { tag: string }): MockRelease {
    const defaults = { title: "", notes: "", draft: false, prerelease: false, assets: [] };
    const release = { id: this.nextId(), ...defaults, ...fields };
    this.releases.push(release);
    return release;
  }

  openPullRequests(): MockPullRequest[] {
    return this.pullRequests.filter(({ state }) => state === "open");
  }

  isOpen(branch: string, base: string): boolean {
    return this.openPullRequests()
      .some((open) => !open.fromFork && open.branch === branch && open.base === base);
  }

  /** The bare repository, if it may be read and written in place of git. The forge runs no hook. */
  plain(): GitDirectory | undefined {
    return GitDirectory.ifPlain(this.bareRepository, { passingHooks: true });
  }

  hasBranch(name: string): boolean {
    return this.#hasRef(`refs/heads/${name}`);
  }

  hasTag(name: string): boolean {
    return this.#hasRef(`refs/tags/${name}`);
  }

  /** Both branches must exist. */
  isAhead(branch: string, base: string): boolean {
    const [tip, baseTip] = [`refs/heads/${branch}`, `refs/heads/${base}`];
    const plain = this.plain();
    if (plain) return !isAncestor(plain, plain.ref(tip)!, plain.ref(baseTip)!);
    return this.#tryGit("merge-base", "--is-ancestor", tip, baseTip).code > 0;
  }

  /** Merges as the forge's button does, and returns the base branch's new commit. */
  merge(
    number: number,
    method: MergeMethod = "merge",
    options: { message?: string; deleteBranch?: boolean } = {},
  ): string {
    const request = this.openPullRequests().find((open) => open.number === number);
    assert(request, `pull request ${number} is not open`);
    const usualMessage = method === "merge"
      ? `Merge pull request #${number} from ${request.branch}\n\n${request.title}`
      : `${request.title} (#${number})`;
    const commit = mergeBranch(this, {
      ...request,
      method,
      message: options.message ?? usualMessage,
    });
    if (options.deleteBranch) this.#tryGit("update-ref", "-d", `refs/heads/${request.branch}`);
    request.state = "merged";
    return commit;
  }

  #hasRef(name: string): boolean {
    const plain = this.plain();
    if (plain) return plain.ref(name) !== undefined;
    return this.#tryGit("show-ref", "--verify", name).code === 0;
  }

  #tryGit(...args: string[]) {
    return run(["git", "--git-dir", this.bareRepository, ...args]);
  }
}
