// What to release where no other tool's config says so: from the manifests and the tags.

import { baseName, joinPath } from "../../base/paths.ts";
import { ECOSYSTEMS } from "../../ecosystems/all.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { statOf } from "../../files/disk.ts";
import {
  compareVersions,
  isPrerelease,
  parseVersion,
  type Version,
} from "../../version/version.ts";
import {
  type Candidate,
  candidateAt,
  candidateOf,
  leftOutAs,
  type Proposal,
} from "../candidate.ts";
import { excludeNested } from "../overlaps.ts";
import { lacksVersion } from "../version_files.ts";
import { reasonsToLeaveOut } from "./left_out.ts";
import { lockstepGroups, newcomersTo } from "./lockstep.ts";
import type { Past } from "./past.ts";
import {
  endsInStrayTag,
  isDated,
  isNameless,
  type Series,
  tagsOnBranch,
  wasReplacedBy,
} from "./series.ts";
import { formatOfShortTags } from "./short_versions.ts";
import { taggedDirectories } from "./tagged_directories.ts";
import { matchTags, type TagMatch } from "./tags.ts";

const CHANGELOG_NAME = /^(?:change_?log|changes|history|news|release[-_]?notes)\.md$/i;

interface Place {
  tree: Tree;
  past: Past;
}

/** `keep` has the manifests of packages that the user wants, whatever their past. */
export async function inferProposal(
  packages: readonly FoundIn[],
  { tree, past, keep }: Place & { keep: readonly string[] },
): Promise<Proposal> {
  const candidates = packages.filter(({ notPackage }) => !notPackage).map((found) =>
    candidateOf(found)
  );
  useExistingChangelogs(tree, candidates);
  const match = await matchTags(candidates, past);
  const directories = taggedDirectories(match, { tree, past, packages: candidates });
  useExistingChangelogs(tree, directories);
  candidates.push(...directories);
  const whole = wholeRepository(match, { tree, past });
  if (whole) candidates.unshift(whole);
  const reasons = await reasonsToLeaveOut(candidates, {
    tree,
    past,
    seriesByCandidate: match.seriesByCandidate,
  });
  for (const candidate of candidates) {
    if (keep.includes(candidate.manifest)) reasons.delete(candidate);
  }

  const components = candidates.filter((candidate) => !reasons.has(candidate));
  for (const component of components) {
    const series = match.seriesByCandidate.get(component);
    component.settings.tag_format = series?.format ??
      formatOfShortTags(component, past, components.length === 1);
    // A package that is released from the top is more than its src/.
    const isAloneAtTop = components.every((other) => other === component || other.directory !== "");
    if (series && component.directory === "" && isAloneAtTop) component.paths = ["**"];
  }
  excludeNested(components);
  const proposal: Proposal = {
    components,
    project: {},
    fixed: [],
    linked: [],
    leftOut: [
      ...packages.flatMap((found) => found.notPackage ? leftOutAs(found, found.notPackage) : []),
      ...[...reasons].map(([candidate, reason]) => ({
        ...leftOutAs(candidate, reason),
        canKeep: true,
      })),
    ],
  };
  const bySeries = Map.groupBy(components, (component) => match.seriesByCandidate.get(component));
  for (const [series, members] of bySeries) {
    if (!series) continue;
    const isVersionAtTop = isNameless(series) && members.every(({ directory }) =>
      directory !== ""
    ) &&
      topCandidate(series, { tree, past }).version !== undefined;
    if (members.length === 1 && !isVersionAtTop) continue;
    const newcomers = newcomersTo(members, components, match.seriesByCandidate)
      .filter(({ bump_files }) => bump_files.length > 0);
    for (const { settings } of newcomers) settings.tag_format = series.format;
    addLockstep([...members, ...newcomers], series, { tree, past, proposal });
  }
  proposal.fixed.push(...lockstepGroups(components, match.seriesByCandidate));
  return proposal;
}

/** A package's notes may be in CHANGES.md or HISTORY.md. */
function useExistingChangelogs(tree: Tree, candidates: Candidate[]): void {
  const changelogs = tree.files.filter((file) => CHANGELOG_NAME.test(baseName(file)));
  for (const candidate of candidates) {
    if (candidate.changelog === null || changelogs.includes(candidate.changelog)) continue;
    candidate.changelog = changelogs
      .find((file) => file === joinPath(candidate.directory, baseName(file))) ??
      candidate.changelog;
  }
}

/** A component for tags like `v1.2.3` that are still made, and that are no package's. */
function wholeRepository(
  { seriesByCandidate, unclaimed }: TagMatch,
  place: Place,
): Candidate | undefined {
  const series = unclaimed.find(isNameless);
  const claimed = [...seriesByCandidate.values()];
  if (!series || claimed.some(isNameless)) return undefined;
  if (wasReplacedBy(series, claimed) || endsInStrayTag(series, claimed)) return undefined;
  if (isDated(series)) return undefined;
  const whole = topCandidate(series, place);
  seriesByCandidate.set(whole, series);
  return whole;
}

/** The top of a workspace is no package, but its manifest may hold the version of the tags. */
function topCandidate(series: Series, { tree, past }: Place): Candidate {
  const [newest] = tagsOnBranch(series, past);
  const top = candidateAt("", { name: baseName(tree.root), manifest: "." });
  const manifests = ECOSYSTEMS.flatMap(({ manifests }) =>
    tree.manifests.within("", manifests?.fileNames ?? [])
  );
  for (const manifest of manifests) {
    const version = manifest.string("version");
    if (!isAtOrNear(version, newest!.version)) continue;
    top.bump_files.push({ file: manifest.file.name, key: "version" });
    top.version = version;
  }
  useExistingChangelogs(tree, [top]);
  return top;
}

/** A manifest may have gone on to a pre-release of the next version, which has no tag. */
function isAtOrNear(written: string | undefined, tagged: Version): boolean {
  const version = parseVersion(written ?? "");
  if (!version) return false;
  const order = compareVersions(version, tagged);
  return order === 0 || (order > 0 && isPrerelease(version));
}

/** Packages under one tag have one version, and often one changelog at the top. */
function addLockstep(
  members: Candidate[],
  series: Series,
  { tree, past, proposal }: Place & { proposal: Proposal },
): void {
  const exists = (file: string | null) => file !== null && statOf(joinPath(tree.root, file));
  const others = proposal.components.filter((component) => !members.includes(component));
  const top = members.find(({ directory }) => directory === "") ??
    topCandidate(series, { tree, past });
  const hasOwnNotes = members.some((member) => member !== top && exists(member.changelog));
  const isTopFree = !others.some(({ directory }) => directory === "");
  const standsForAll = isTopFree && (isNameless(series) || others.length === 0);

  if (standsForAll && (!hasOwnNotes || exists(top.changelog) || top.version !== undefined)) {
    if (!members.includes(top)) {
      if (members.some(({ name }) => name === top.name)) top.name = "root";
      top.settings.tag_format = series.format;
      members.unshift(top);
      proposal.components.unshift(top);
    }
    if (hasOwnNotes && !exists(top.changelog)) top.changelog = null;
    top.paths = ["**"];
    top.exclude_paths = others.flatMap(({ paths }) => paths);
    for (const member of members) {
      if (member !== top && !exists(member.changelog)) member.changelog = null;
    }
  }
  for (const member of members) {
    // Its version is filled in when it is published.
    if (lacksVersion(member)) member.bump_files = [];
  }
  proposal.fixed.push(members);
}
