import { listed, ReleaseError } from "../base/errors.ts";
import { ruleFor } from "../config/lookup.ts";
import type { Component, ProjectConfig } from "../config/types.ts";
import { type Commit, shortSha } from "../history/commit.ts";
import type { BumpKind } from "../version/bump_kind.ts";
import type { Drafts } from "./drafts.ts";
import type { PlanInput } from "./input.ts";

/** The commits that a component's notes list. */
export function listedCommits(
  project: ProjectConfig,
  component: Component,
  commits: Commit[],
): Commit[] {
  return commits.filter(({ type, files }) =>
    type !== null && files.length > 0 && ruleFor(project, component, type) !== "none"
  );
}

/** Adds the bumps that commits ask for. */
export function applyCommits(input: PlanInput, drafts: Drafts): void {
  const { project } = input.config;
  const unknown = new Map<string, string>();
  for (const [component, { window }] of input.states) {
    for (const commit of window.commits) {
      const asked = kindAskedBy(project, component, commit);
      const { sha, type, scope, breaking, subject, files } = commit;
      if (type === null && files.length > 0 && project.unknown_commit_policy === "error") {
        unknown.set(sha, `${shortSha(sha)} ${subject}`);
      }
      if (asked === undefined) continue;
      if (type === null) {
        drafts.raise(component, asked, {
          kind: "non_conventional",
          sha,
          subject,
          files,
          bump_kind: asked,
        });
        continue;
      }
      const foreign = component.bump_policy === "scoped" && scope !== null &&
        scope !== component.name;
      const scoped = foreign ? "patch" : asked;
      const kind = drafts.allowed(component, scoped);
      drafts.raiseWithinPolicy(component, scoped, {
        kind: "commit",
        sha,
        type,
        scope,
        breaking,
        subject,
        files,
        bump_kind: kind,
        original_kind: kind === asked ? null : asked,
      });
    }
  }
  if (unknown.size > 0) {
    throw new ReleaseError(
      "unknown_commits",
      `unknown_commit_policy is "error", and these commits are not conventional:${
        listed([...unknown.values()])
      }`,
      { remedy: 'reword them as "type: subject", or set the policy to "ignore" or "patch"' },
    );
  }
}

export function kindAskedBy(
  project: ProjectConfig,
  component: Component,
  { type, breaking, files }: Commit,
): BumpKind | undefined {
  if (files.length === 0) return undefined;
  if (type === null) return project.unknown_commit_policy === "patch" ? "patch" : undefined;
  const rule = ruleFor(project, component, type);
  return rule === "none" ? undefined : breaking ? "major" : rule;
}
