import type { Config } from "../../config/types.ts";
import type { Mention } from "../../ecosystems/common/packages.ts";
import { unwritableRanges } from "../../ecosystems/common/ranges.ts";
import { formatKeyPath } from "../../files/key_path.ts";
import { respell } from "../../files/spelling.ts";
import type { DependencyLink } from "./link.ts";
import { surveyManifests } from "./packages.ts";
import { linkRules } from "./rules.ts";
import { type Sibling, Siblings } from "./siblings.ts";

/** A link, with what it was made from. */
export interface Match {
  link: DependencyLink;
  mention: Mention;
  sibling: Sibling;
}

/** Every mention, in the components' manifests and their workspaces, of a package of theirs. */
export function readDependencyLinks(config: Config): DependencyLink[] {
  const keepsPrecision = config.project.keep_range_precision;
  const syncsPeers = config.project.sync_peer_dependencies ?? true;
  const matches = [...matchMentions(config)].filter(({ link }) => syncsPeers || !link.peer);
  // Several manifests may lead to one range, as through an import map. It is rewritten once.
  const byPlace = Map.groupBy(
    matches.filter(({ mention }) => mention.range && !mention.inherited),
    ({ link, mention }) => `${link.file}:${formatKeyPath(mention.range!.path)}`,
  );
  for (const users of byPlace.values()) {
    const byUpstream = Map.groupBy(users, ({ link }) => link.upstream);
    // A property may stand for several components' versions, which need not move together.
    const isWritable = areReleasedTogether([...byUpstream.keys()], config);
    for (const [first] of byUpstream.values()) {
      first!.link.range = linkRange(first!, { isWritable, keepsPrecision });
    }
  }
  return matches.map(({ link }) => link);
}

export function* matchMentions(config: Config): Iterable<Match> {
  const { manifests, ownership, scanned, released } = surveyManifests(config);
  const siblings = new Siblings([...released.values()]);
  for (const { manifest, reader } of scanned) {
    const holder = released.get(manifest)?.component ?? ownership.matching(manifest.file.name)[0];
    for (const mention of reader.mentions(manifest, manifests)) {
      const sibling = siblings.find(mention, manifest);
      if (!sibling) continue;
      const link: DependencyLink = {
        upstream: sibling.component.name,
        dependent: mention.shared ? null : holder?.name ?? null,
        file: mention.file ?? manifest.file.name,
        package: sibling.name,
        development: mention.development ?? false,
        peer: mention.peer ?? false,
        ...linkRules(mention, config.project.keep_range_precision),
      };
      yield { link, mention, sibling };
    }
  }
}

function areReleasedTogether(names: string[], { project }: Config): boolean {
  if (names.length === 1) return true;
  return project.fixed?.some((group) => names.every((name) => group.includes(name))) ?? false;
}

function linkRange(
  { mention, sibling }: Match,
  { isWritable, keepsPrecision }: { isWritable: boolean; keepsPrecision?: boolean },
): DependencyLink["range"] {
  const { path, before = "", text, after = "", syntax } = mention.range!;
  const ranges = isWritable ? syntax : unwritableRanges(syntax);
  const written = sibling.version?.manifest.string(...sibling.version.path) ?? "";
  return {
    path,
    value: before + text + after,
    retarget(version) {
      // Some pins must have the very text that the sibling's manifest gets, build number and all.
      const spelled = sibling.component.build_number
        ? version
        : { ...version, text: respell(written, version.text) };
      const moved = ranges.retarget(text, spelled, keepsPrecision);
      return moved === undefined ? undefined : before + moved + after;
    },
  };
}
