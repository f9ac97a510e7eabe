// For `release_dependency_updates`: the third-party dependencies that were updated in a file which
// a package shares with others, and so by no commit of its own.

import type { Change } from "../changes/change.ts";
import type { Component } from "../config/types.ts";
import { ECOSYSTEMS } from "../ecosystems/all.ts";
import type { SharedDependencies, Versioned } from "../ecosystems/ecosystem.ts";
import { readBlobs } from "../git/blobs.ts";
import type { History } from "../history/history.ts";
import type { ComponentState } from "../plan/input.ts";
import { type Survey, surveyManifests } from "./dependencies/packages.ts";
import type { Standings } from "./standing.ts";

/** Gives a patch to each component that has such updates, and no other reason for a release. */
export async function addDependencyUpdates(
  { config, repository }: History,
  { states, standings }: { states: Map<Component, ComponentState>; standings: Standings },
): Promise<void> {
  const survey = surveyManifests(config);
  const questions = [...states].flatMap(([component, { changes }]) => {
    const [lastRelease] = standings.get(component)!.from;
    if (lastRelease === undefined || changes.some(({ bump }) => bump !== undefined)) return [];
    return sharedBy(component, survey).map((shared) => ({ changes, shared, lastRelease }));
  });
  const texts = await readBlobs(
    repository.top,
    questions.flatMap(({ shared, lastRelease }) =>
      [lastRelease, repository.head].map((commit) => `${commit}:${repository.prefix}${shared.file}`)
    ),
  );
  for (const [index, { changes, shared }] of questions.entries()) {
    const [before, now] = texts.slice(2 * index, 2 * index + 2);
    if (before === now) continue;
    const read = (text = "") => shared.readFrom({ name: shared.file, text });
    const packages = updatedBetween(read(before), read(now));
    if (packages.length > 0) changes.push(changeFor(shared.file, packages));
  }
}

function sharedBy(
  component: Component,
  { scanned, released, manifests }: Survey,
): SharedDependencies[] {
  return scanned.filter(({ manifest }) => released.get(manifest)?.component === component)
    .flatMap(({ manifest, reader }) => {
      const ecosystem = ECOSYSTEMS.find((other) => other.manifests === reader);
      return ecosystem?.sharedDependencies?.(manifest, manifests) ?? [];
    });
}

/** The names that are still needed, and no longer at a version that they had. */
function updatedBetween(before: Versioned[], now: Versioned[]): string[] {
  const current = Map.groupBy(now, ({ name }) => name);
  const updated = before.filter(({ name, version }) =>
    current.get(name)?.every((other) => other.version !== version)
  );
  return [...new Set(updated.map(({ name }) => name))].sort();
}

function changeFor(file: string, packages: string[]): Change {
  return {
    bump: "patch",
    note: undefined,
    source: { name: file, reason: () => ({ kind: "dependency_update", file, packages }) },
  };
}
