// Tags like v1.2.3 that a repository makes beside those of its release tool.

import { type Candidate, candidateAt } from "../candidate.ts";
import type { Past } from "../infer/past.ts";
import { isDated, isNameless, type Series, seriesFor, wasReplacedBy } from "../infer/series.ts";
import type { Imported } from "./importer.ts";

/** Where they double one package's tags, a component goes on making them. Else they are named. */
export function addWholeTags(imported: Imported, past: Past): void {
  const { components, notCarried } = imported;
  const claimed = components.flatMap((component) => seriesFor(component, past) ?? []);
  const whole = past.series.find(isNameless);
  if (!whole || claimed.length === 0 || claimed.some(isNameless)) return;
  if (isDated(whole) || wasReplacedBy(whole, claimed)) return;

  const leader = components.find((component) => doubles(whole, seriesFor(component, past)));
  if (!leader) {
    notCarried.push(`tags such as ${whole.tags[0]!.name} are no package's, and wharf makes none`);
    return;
  }
  const follower: Candidate = {
    ...candidateAt("", { name: "root", manifest: leader.manifest }),
    paths: leader.paths,
    exclude_paths: leader.exclude_paths,
    changelog: null,
    // It has no say in the version, and the leader's release on the forge is enough.
    settings: { tag_format: whole.format, max_bump: "patch", forge_release: false },
  };
  components.push(follower);
  const group = imported.linked.find((members) => members.includes(leader));
  if (group) group.push(follower);
  else imported.fixed.push([leader, follower]);
}

/** Whether the package's last release has a tag of the series too, as an earlier one had. */
function doubles({ tags }: Series, own: Series | undefined): boolean {
  const doubled =
    own?.tags.filter(({ version, sha }) =>
      tags.some((tag) => tag.sha === sha && tag.version.text === version.text)
    ) ?? [];
  return doubled.length > 1 && doubled[0] === own!.tags[0];
}
