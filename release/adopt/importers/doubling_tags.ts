// Tags that a repository makes beside those of its release tool: a v1.2.3 for the main package, or
// the cmd/tool/v1.2.3 that Go needs.

import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { type Candidate, candidateAt } from "../candidate.ts";
import type { Past } from "../infer/past.ts";
import {
  isDated,
  isNameless,
  type Series,
  seriesFor,
  seriesOfAll,
  wasReplacedBy,
} from "../infer/series.ts";
import { lacksVersion } from "../version_files.ts";
import type { Imported } from "./importer.ts";

/** Where they double one package's tags, a component goes on making them. Else they are named. */
export function addDoublingTags(
  imported: Imported,
  { past, packages }: { past: Past; packages: readonly FoundIn[] },
): void {
  const components = [...imported.components];
  const claimed = seriesOfAll(components, past);
  if (claimed.length === 0) return;
  // Beside a tool's own v1.2.3, a 1.2.3 is a slip.
  const whole = claimed.some(isNameless) ? [] : past.series.filter(isNameless);
  // The last tags of a package that is gone may double another's too.
  const needed = new Set(
    packages.filter(lacksVersion).map((found) => found.ecosystem.tagFormat(found)),
  );
  const named = past.series.filter((series) =>
    needed.has(series.format) && !isNameless(series) && !claimed.includes(series)
  );
  const leaderOf = (series: Series) =>
    components.find((component) => doubles(series, seriesFor(component, past)));

  const current = whole.find((series) => !isDated(series) && !wasReplacedBy(series, claimed));
  const [doubling] = whole.filter(leaderOf).sort((a, b) => b.tags.length - a.tags.length);
  if (doubling) {
    addFollower(imported, { name: "root", series: doubling, leader: leaderOf(doubling)! });
  } else if (current) {
    const { name } = current.tags[0]!;
    imported.notCarried.push(`tags such as ${name} are no package's, and wharf makes none`);
  }
  for (const series of named) {
    const leader = leaderOf(series);
    if (leader) addFollower(imported, { name: series.stem, series, leader });
  }
}

function addFollower(
  { components, fixed, linked }: Imported,
  { name, series, leader }: { name: string; series: Series; leader: Candidate },
): void {
  const follower: Candidate = {
    ...candidateAt("", { name, manifest: leader.manifest }),
    paths: leader.paths,
    exclude_paths: leader.exclude_paths,
    changelog: null,
    // It has no say in the version, and the leader's release on the forge is enough.
    settings: { tag_format: series.format, max_bump: "patch", forge_release: false },
  };
  components.push(follower);
  const group = linked.find((members) => members.includes(leader));
  if (group) group.push(follower);
  else fixed.push([leader, follower]);
}

/** Whether the package's last release has a tag of the series too, as an earlier one had. */
function doubles({ tags }: Series, own: Series | undefined): boolean {
  const doubled =
    own?.tags.filter(({ version, sha }) =>
      tags.some((tag) => tag.sha === sha && tag.version.text === version.text)
    ) ?? [];
  return doubled.length > 1 && doubled[0] === own!.tags[0];
}
