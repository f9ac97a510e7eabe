// A tool's config says how it would tag. The tags that exist say how the repository does.

import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { type Candidate, candidateOf } from "../candidate.ts";
import { isAside } from "../infer/aside.ts";
import type { Past } from "../infer/past.ts";
import {
  isNameless,
  nameRank,
  type Series,
  seriesFor,
  seriesOfAll,
  wasReplacedBy,
} from "../infer/series.ts";
import { matchTags } from "../infer/tags.ts";
import { excludeNested } from "../overlaps.ts";
import { isSameVersion, lacksVersion } from "../version_files.ts";
import type { Imported } from "./importer.ts";

/** Gives a component the format of its tags where the tool has none, or one that is not in use. */
export async function takeFormatsFromTags(imported: Imported, past: Past): Promise<void> {
  const { components } = imported;
  const open = components.filter((component) => {
    if (component.settings.tag_format === undefined) return true;
    return imported.tagsMayDiffer && !hasTagOf(component, seriesFor(component, past));
  });
  if (open.length === 0) return;
  const match = await matchTags(components, past);
  for (const component of open) {
    const series = match.seriesByCandidate.get(component);
    if (!series) continue;
    // The tags of a package's former name have its version too, and are not to go on.
    const fitsName = isNameless(series) || nameRank(series, component) !== undefined;
    const isBetter = component.settings.tag_format === undefined ||
      (fitsName && hasTagOf(component, series));
    if (isBetter) component.settings.tag_format = series.format;
  }
  groupThoseSharingTags(open, imported);
}

/** Whether the packages' versions are tagged, and none of them as the tool would. */
export function isUnused({ mayBeUnused, components }: Imported, past: Past): boolean {
  if (!mayBeUnused) return false;
  const inUse = past.series.filter((series) => components.some((one) => hasTagOf(one, series)));
  const formats = new Set(components.map(({ settings }) => settings.tag_format));
  return inUse.length > 0 && !inUse.some(({ format }) => formats.has(format));
}

function hasTagOf({ version }: Candidate, series: Series | undefined): boolean {
  return series?.tags.some((tag) => isSameVersion(tag.version.text, version)) ?? false;
}

/** One tag can stand for several packages only if they have one version. */
function groupThoseSharingTags(components: Candidate[], { fixed, linked }: Imported): void {
  const byFormat = Map.groupBy(components, ({ settings }) => settings.tag_format);
  byFormat.delete(undefined);
  for (const sharing of byFormat.values()) {
    const isGrouped = linked.some((group) => sharing.every((member) => group.includes(member)));
    if (sharing.length > 1 && !isGrouped) fixed.push(sharing);
  }
}

/** Adds the packages that the tool passes over, and that something else still tags. */
export async function addPackagesTaggedApart(
  imported: Imported,
  { packages, past, tool }: { packages: readonly FoundIn[]; past: Past; tool: string },
): Promise<void> {
  const { components, notCarried } = imported;
  const writtenFiles = new Set(
    components.flatMap(({ bump_files }) => bump_files.map(({ file }) => file)),
  );
  const others = packages.filter((found) =>
    !found.notPackage && !isAside(found) && !lacksVersion(found) &&
    !writtenFiles.has(found.bump_files[0]?.file ?? "") &&
    !components.some(({ directory }) => directory === found.directory)
  ).map((found) => candidateOf(found));
  if (others.length === 0) return;
  const theTools = seriesOfAll(components, past);
  const unclaimed = past.series.filter((series) =>
    !theTools.includes(series) && series.tags.length > 1 && !wasReplacedBy(series, theTools)
  );
  const match = await matchTags(others, { ...past, series: unclaimed });
  const added = others.filter((other) => {
    const series = match.seriesByCandidate.get(other);
    return series && (hasTagOf(other, series) || nameRank(series, other) !== undefined);
  });
  for (const component of added) {
    component.settings.tag_format = match.seriesByCandidate.get(component)!.format;
    notCarried.push(`${component.name} has tags that ${tool} does not make: wharf releases it too`);
  }
  components.push(...added);
  excludeNested(added, components);
  groupThoseSharingTags(added, imported);
  const manifests = new Set(added.map(({ manifest }) => manifest));
  imported.leftOut = imported.leftOut.filter(({ manifest }) => !manifests.has(manifest));
}
