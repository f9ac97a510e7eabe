// A repository's past releases as cases to test rules on: what was pending, and what was released.

import { compilePythonRegex } from "../../base/python_regex.ts";
import type { Component, Config } from "../../config/types.ts";
import { type Commit, formatHeader, headerOf, parseMessage } from "../../history/commit.ts";
import { Ownership } from "../../history/ownership.ts";
import type { DependencyLink } from "../../read/dependencies/link.ts";
import { type BumpKind, kindBetween } from "../../version/bump_kind.ts";
import { isPrerelease, type Version } from "../../version/version.ts";
import { dialectUnder } from "./messages.ts";
import type { Past } from "./past.ts";
import type { PastRelease } from "./releases.ts";

/** Habits change, so only the last releases count. */
const MOST_RELEASES = 25;

/** A component, or a fixed group, at one of the repository's releases. */
export interface Case {
  /** The place of the release's commit in `Past.commits`. */
  position: number;
  members: Component[];
  /** The version of its release before. */
  base: Version;
  /** One commit for each type, scope and breaking mark, since no rule looks at more. */
  pending: Commit[];
  /** Whether a package that it depends on was released then. */
  hasNewUpstream: boolean;
  /** Undefined if it was not released. */
  released: BumpKind | undefined;
}

export interface Evidence {
  config: Config;
  past: Past;
  releases: Map<Component, PastRelease[]>;
  links: DependencyLink[];
}

export function casesOf({ config, past, releases, links }: Evidence): Case[] {
  const changes = changesByComponent(config, past);
  const positions = [...new Set([...releases.values()].flat().map(({ position }) => position))]
    .sort((a, b) => a - b).slice(0, MOST_RELEASES);
  const releasedAt = Map.groupBy(
    [...releases].flatMap(([{ name }, list]) => list.map(({ position }) => ({ name, position }))),
    ({ position }) => position,
  );
  const units = Map.groupBy(
    config.components,
    ({ name }) => config.project.fixed?.find((group) => group.includes(name)) ?? name,
  );

  return [...units.values()].flatMap((members) => {
    const names = members.map(({ name }) => name);
    const own = members.map((member) => releases.get(member)!).find(({ length }) => length > 0) ??
      [];
    const upstreams = links.filter(({ dependent, upstream, development }) =>
      !development && names.includes(dependent ?? "") && !names.includes(upstream)
    ).map(({ upstream }) => upstream);
    const commits = [...new Set(members.flatMap((member) => changes.get(member)!))];
    return positions.flatMap((position): Case[] => {
      const last = own.find((release) => release.position > position);
      const next = own.find((release) => release.position === position);
      if (!last || [last, next].some((release) => release && isPrerelease(release.version))) {
        return [];
      }
      return [{
        position,
        members,
        base: last.version,
        pending: oneOfEachKind(
          commits.filter((commit) =>
            position <= commit.position && commit.position < last.position
          ),
        ),
        hasNewUpstream: releasedAt.get(position)!.some(({ name }) => upstreams.includes(name)),
        released: next && kindBetween(last.version, next.version),
      }];
    });
  });
}

function changesByComponent({ project, components }: Config, past: Past) {
  const ownership = new Ownership(components);
  const releaseCommit = compilePythonRegex(project.release_commit_pattern);
  const dialect = dialectUnder(project);
  const changes = new Map(
    components.map((component) => [component, [] as (Commit & { position: number })[]]),
  );
  for (const [position, { sha, message, files }] of past.commits.entries()) {
    if (releaseCommit.test(headerOf(message))) continue;
    const change = { sha, message, files, ...parseMessage(message, { dialect }), position };
    for (const owner of new Set(files.flatMap((file) => ownership.matching(file)))) {
      changes.get(owner)!.push(change);
    }
  }
  return changes;
}

function oneOfEachKind(commits: Commit[]): Commit[] {
  const byKind = commits.map((commit) =>
    [formatHeader({ ...commit, subject: "" }), commit] as const
  );
  return [...new Map(byKind).values()];
}
