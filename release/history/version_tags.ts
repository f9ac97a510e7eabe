import { tagAffixes } from "../config/lookup.ts";
import type { Component, Config } from "../config/types.ts";
import type { CommitGraph } from "../git/graph.ts";
import {
  buildNumberOf,
  compareBases,
  compareVersions,
  isPrerelease,
  labelOf,
  parseVersion,
  type Version,
} from "../version/version.ts";

export interface VersionTag {
  name: string;
  /** The commit that it points at. */
  sha: string;
  version: Version;
}

/** The components that write their tags alike. Several do where a group shares its tags. */
interface TagFormat {
  prefix: string;
  suffix: string;
  components: Component[];
}

/** Each component's tags, highest first. A tag goes to the format that spells out most of it. */
export function sortTags(config: Config, tags: Map<string, string>): Map<Component, VersionTag[]> {
  const sorted = new Map(config.components.map((component) => [component, [] as VersionTag[]]));
  const formats = Map.groupBy(formatsOf(config), ({ prefix }) => prefix);
  const prefixLengths = [...new Set([...formats.keys()].map((prefix) => prefix.length))];

  for (const [name, sha] of tags) {
    let best: { components: Component[]; version: Version; length: number } | undefined;
    for (const length of prefixLengths) {
      if (length >= name.length) continue;
      for (const { components, suffix } of formats.get(name.slice(0, length)) ?? []) {
        if (!name.endsWith(suffix)) continue;
        const text = name.slice(length, name.length - suffix.length);
        const version = parseVersion(text, components[0]!.version_scheme);
        if (version && text.length < (best?.length ?? Infinity)) {
          best = { components, version, length: text.length };
        }
      }
    }
    if (!best) continue;
    const tag = { name, sha, version: best.version };
    for (const component of best.components) sorted.get(component)!.push(tag);
  }
  for (const [{ version_scheme: scheme }, list] of sorted) {
    // Between v1.2.0 and a floating v1.2, the one written in full is the release.
    list.sort(({ version: a }, { version: b }) =>
      compareVersions(b, a, scheme) || (buildNumberOf(b) ?? 0) - (buildNumberOf(a) ?? 0) ||
      b.text.length - a.text.length
    );
  }
  return sorted;
}

export function formatsOf({ project, components }: Config): TagFormat[] {
  const alike = Map.groupBy(components, (component) => tagAffixes(project, component).join("\0"));
  return [...alike.values()].map((sharing) => {
    const [prefix, suffix] = tagAffixes(project, sharing[0]!);
    return { prefix, suffix, components: sharing };
  });
}

/**
 * The last release among reachable tags that are sorted highest first. That is the highest, except
 * after a switch to a label that sorts lower (rc to beta), when it is that label's highest. A
 * pre-release was given up if a lower stable version was released on top of it.
 */
export function lastRelease(tags: VersionTag[], graph: CommitGraph): VersionTag | undefined {
  const [highest] = tags;
  if (!highest || !isPrerelease(highest.version)) return highest;
  const stable = highestStable(tags);
  const isAbandoned = stable && stable.sha !== highest.sha &&
    graph.isAncestor(highest.sha, stable.sha);
  if (isAbandoned) return lastRelease(tags.slice(1), graph);
  const siblings = tags.filter(({ version }) => compareBases(version, highest.version) === 0);
  return [...Map.groupBy(siblings, ({ version }) => labelOf(version).label).values()]
    .map(withHighestCounter)
    .reduce((a, b) => graph.positionOf(b.sha)! < graph.positionOf(a.sha)! ? b : a);
}

/** Not always the highest version: SemVer puts rc10 before rc9. */
function withHighestCounter(tags: VersionTag[]): VersionTag {
  return tags.reduce((a, b) => labelOf(b.version).counter > labelOf(a.version).counter ? b : a);
}

export function highestStable(tags: VersionTag[]): VersionTag | undefined {
  return tags.find(({ version }) => !isPrerelease(version));
}
