// Picks the importer, and completes what it read.

import { didYouMean } from "../../../text/did_you_mean.ts";
import { ReleaseError } from "../../base/errors.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import { resolveCommit } from "../../git/repository.ts";
import { compareVersions, parseVersion } from "../../version/version.ts";
import { type Candidate, leftOutAs } from "../candidate.ts";
import type { Past } from "../infer/past.ts";
import { inferProposal } from "../infer/proposal.ts";
import { seriesFor, tagsOnBranch } from "../infer/series.ts";
import { lacksVersion } from "../version_files.ts";
import { addPackagesTaggedApart, isUnused, takeFormatsFromTags } from "./existing_tags.ts";
import type { Imported, Importer } from "./importer.ts";
import { IMPORTERS } from "./list.ts";
import { addSecondTool } from "./second_tool.ts";
import { addDoublingTags } from "./doubling_tags.ts";

const NO_TOOL = "none";

interface Request {
  tree: Tree;
  past: Past;
  from: string | undefined;
  skip: readonly string[];
  keep: readonly string[];
}

/** Undefined where the repository uses no tool that wharf knows. */
export async function importConfig(
  packages: readonly FoundIn[],
  { tree, past, from, skip, keep }: Request,
): Promise<Imported & { tool: string } | undefined> {
  for (const importer of importersFor(from)) {
    const imported = importer.read(tree, packages);
    if (!imported || (from === undefined && isUnused(imported, past))) continue;
    if (imported.amendInferred) {
      Object.assign(imported, await inferProposal(packages, { tree, past, keep }));
      imported.amendInferred();
      return { ...imported, tool: importer.tool };
    }
    dropSkipped(imported, skip);
    await takeFormatsFromTags(imported, past);
    if (from === undefined) await addOtherTools(imported, importer, { tree, past, packages, skip });
    await addPackagesTaggedApart(imported, { packages, past, tool: importer.tool });
    addDoublingTags(imported, { past, packages });
    listUnknown(imported, packages, importer.tool);
    if (imported.firstReleaseKeepsVersion) keepFirstVersions(imported.components, past);
    if (imported.goesOnFromFiles) trustFilesAheadOfTags(imported.components, past);
    await checkBootstrap(imported, past);
    return { ...imported, tool: importer.tool };
  }
  if (from === undefined || from === NO_TOOL) return undefined;
  throw new ReleaseError("nothing_discovered", `found no config of ${from} in ${tree.root}`, {
    remedy: "give its directory with --path, or leave out --from",
  });
}

async function addOtherTools(
  imported: Imported,
  first: Importer,
  { tree, past, packages, skip }: Pick<Request, "tree" | "past" | "skip"> & {
    packages: readonly FoundIn[];
  },
): Promise<void> {
  for (const importer of IMPORTERS.slice(IMPORTERS.indexOf(first) + 1)) {
    const second = tree.attempt(() => importer.read(tree, packages));
    if (!second || second.amendInferred) continue;
    dropSkipped(second, skip);
    await takeFormatsFromTags(second, past);
    addSecondTool(imported, second, { tool: importer.tool, past });
  }
}

function importersFor(from: string | undefined): readonly Importer[] {
  if (from === undefined) return IMPORTERS;
  const known = [...IMPORTERS.map(({ tool }) => tool), NO_TOOL];
  if (known.includes(from)) return IMPORTERS.filter(({ tool }) => tool === from);
  throw new ReleaseError(
    "invalid_option",
    `--from names the unknown tool "${from}"${didYouMean(from, known)}`,
    { remedy: `choose from ${known.join(", ")}` },
  );
}

function dropSkipped(imported: Imported, skip: readonly string[]): void {
  const isWanted = ({ ecosystem }: Candidate) => !ecosystem || !skip.includes(ecosystem.name);
  imported.components = imported.components.filter(isWanted);
  imported.fixed = imported.fixed.map((group) => group.filter(isWanted));
  imported.linked = imported.linked.map((group) => group.filter(isWanted));
}

function listUnknown(imported: Imported, packages: readonly FoundIn[], tool: string): void {
  const { components, leftOut } = imported;
  const known = new Set([
    ...[...components, ...leftOut].map(({ manifest }) => manifest),
    ...components.flatMap(({ bump_files }) => bump_files.map(({ file }) => file)),
  ]);
  for (const found of packages.filter(({ manifest }) => !known.has(manifest))) {
    leftOut.push(leftOutAs(found, found.notPackage ?? `${tool} does not release it`));
  }
}

function keepFirstVersions(components: Candidate[], past: Past): void {
  for (const component of components) {
    const { version, settings } = component;
    const isTagged = seriesFor(component, past) !== undefined;
    if (!isTagged && !lacksVersion({ version })) settings.first_version = version;
  }
}

/** A file that is behind its tags is stale, and stays untrusted. */
function trustFilesAheadOfTags(components: Candidate[], past: Past): void {
  for (const component of components) {
    const written = parseVersion(component.version ?? "");
    const series = seriesFor(component, past);
    if (!written || !series) continue;
    const isAhead = tagsOnBranch(series, past).every(({ version }) =>
      compareVersions(version, written) < 0
    );
    if (isAhead) component.settings.version_source = "file";
  }
}

/** Configs are copied from one repository to the next, and a commit's id with them. */
async function checkBootstrap({ project, notCarried }: Imported, { repository }: Past) {
  const commit = project.bootstrap_commit;
  if (commit === undefined || !repository || repository.shallow) return;
  if (await resolveCommit(repository.top, commit)) return;
  notCarried.push(`the first commit, ${commit}: git knows no such commit`);
  delete project.bootstrap_commit;
}
