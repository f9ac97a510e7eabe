// Commits as a source of changes.

import { listed, ReleaseError } from "../base/errors.ts";
import { ruleFor } from "../config/lookup.ts";
import type { Component, ProjectConfig } from "../config/types.ts";
import { releaseRequests } from "../history/attribution.ts";
import { type Commit, isOwnCommit, shortSha } from "../history/commit.ts";
import { scopesOf } from "../history/scopes.ts";
import type { Reason } from "../plan/types.ts";
import type { BumpKind } from "../version/bump_kind.ts";
import type { Change, Source } from "./change.ts";
import { noteOfCommit } from "./notes.ts";

interface CommitRules {
  project: ProjectConfig;
  component: Component;
  /** Versions that a `Release-As` footer has already given, on a branch that was merged since. */
  spentVersions?: ReadonlySet<string>;
}

/** False for a project that describes its changes in files alone. */
export function readsCommits({ change_sources }: ProjectConfig): boolean {
  return change_sources?.includes("commits") ?? true;
}

/** One change for each of a component's commits. */
export function changesFromCommits(commits: Commit[], rules: CommitRules): Change[] {
  const { project, component } = rules;
  return commits.map((commit) => ({
    bump: kindGivenBy(project, component, commit),
    request: requestOf(commit, rules),
    note: isListed(project, component, commit) ? noteOfCommit(commit) : undefined,
    source: new CommitSource(commit, kindAskedBy(project, component, commit)),
  }));
}

/** The bump that a commit asks for, or a patch where its scope is another component's. */
export function kindGivenBy(
  project: ProjectConfig,
  component: Component,
  commit: Commit,
): BumpKind | undefined {
  const asked = kindAskedBy(project, component, commit);
  return asked !== undefined && hasForeignScope(component, commit) ? "patch" : asked;
}

/** The bump that a commit's message asks of a component, before any policy lowers it. */
export function kindAskedBy(
  project: ProjectConfig,
  component: Component,
  commit: Commit,
): BumpKind | undefined {
  const { type, breaking, empty } = commit;
  if (!isOwnCommit(commit)) return undefined;
  if (type === null) {
    return project.unknown_commit_policy === "patch" && !empty ? "patch" : undefined;
  }
  const rule = ruleFor(project, component, type);
  if (rule === "none") return undefined;
  return breaking ? "major" : rule;
}

/** Under `unknown_commit_policy = "error"`, refuses commits that are not conventional. */
export function checkConventional(project: ProjectConfig, byComponent: Commit[][]): void {
  if (project.unknown_commit_policy !== "error") return;
  const unknown = byComponent.flat().filter(({ type, files }) => type === null && files.length > 0);
  if (unknown.length === 0) return;
  const lines = new Set(unknown.map(({ sha, subject }) => `${shortSha(sha)} ${subject}`));
  throw new ReleaseError(
    "unknown_commits",
    `unknown_commit_policy is "error", and these commits are not conventional:` +
      listed([...lines]),
    { remedy: 'reword them as "type: subject", or set the policy to "ignore" or "patch"' },
  );
}

function isListed(project: ProjectConfig, component: Component, commit: Commit): boolean {
  const { type } = commit;
  if (type === null) {
    const hasSection = project.changelog_style === "follow" && project.other_section_title !== "";
    return hasSection && kindAskedBy(project, component, commit) !== undefined;
  }
  return isOwnCommit(commit) && ruleFor(project, component, type) !== "none";
}

function hasForeignScope({ bump_policy, name }: Component, commit: Commit): boolean {
  return bump_policy === "scoped" && commit.scope !== null && !scopesOf(commit).includes(name);
}

/** The commit's last `Release-As` footer for this component. */
function requestOf(commit: Commit, rules: CommitRules): Change["request"] {
  const { project, component, spentVersions } = rules;
  const takesBareFooter = project.release_as_scope === "all" || isOwnCommit(commit);
  const footer = releaseRequests(commit).findLast(({ name, version }) => {
    const isForComponent = name === undefined ? takesBareFooter : name === component.name;
    return isForComponent && !spentVersions?.has(version.replace(/^v/i, ""));
  });
  if (!footer) return undefined;
  const { version } = footer;
  return { version, reason: { kind: "release_as", sha: commit.sha, version } };
}

class CommitSource implements Source {
  readonly commit: Commit;
  readonly #asked: BumpKind | undefined;

  constructor(commit: Commit, asked: BumpKind | undefined) {
    this.commit = commit;
    this.#asked = asked;
  }

  get name(): string {
    return `commit ${shortSha(this.commit.sha)}`;
  }

  reason(granted: BumpKind): Reason {
    const { sha, type, scope, breaking, subject, files } = this.commit;
    if (type === null) return { kind: "non_conventional", sha, subject, files, bump_kind: granted };
    return {
      kind: "commit",
      sha,
      type,
      scope,
      breaking,
      subject,
      files,
      bump_kind: granted,
      original_kind: granted === this.#asked ? null : this.#asked ?? null,
    };
  }
}
