// Works out a config: from another tool's, or else from the manifests, the tags and the commits.

import { didYouMean } from "../../text/did_you_mean.ts";
import { ReleaseError } from "../base/errors.ts";
import { fromNative } from "../base/paths.ts";
import { ECOSYSTEMS } from "../ecosystems/all.ts";
import { foundAt } from "../ecosystems/common/found.ts";
import { Tree } from "../ecosystems/common/tree.ts";
import type { Ecosystem, FoundIn } from "../ecosystems/ecosystem.ts";
import { statOf } from "../files/disk.ts";
import { candidateOf } from "./candidate.ts";
import { importConfig } from "./importers/import_config.ts";
import { namesAsideFile } from "./infer/aside.ts";
import { followChangelogHabit } from "./infer/changelogs.ts";
import { addVersionCopies } from "./infer/copies.ts";
import { readPast } from "./infer/past.ts";
import { inferProposal } from "./infer/proposal.ts";
import { addInferredSettings } from "./infer/settings.ts";
import { addVersionConstants } from "./infer/version_constants.ts";
import { nestingWarnings } from "./overlaps.ts";
import { settle, settleNames } from "./settle.ts";
import type { DetectedComponent, DiscoverOptions, Discovery } from "./types.ts";

/**
 * Works out a config for `directory`. Writes nothing.
 *
 * @throws {ReleaseError} If `directory` is not one, an option names an unknown ecosystem or tool,
 * or the tool's config cannot be read.
 */
export async function discover(
  directory: string = ".",
  { skip = [], from, keep = [] }: DiscoverOptions = {},
): Promise<Discovery> {
  const ecosystems = ecosystemsWithout(skip);
  if (!statOf(directory)?.isDirectory) {
    throw new ReleaseError("invalid_option", `${directory} is not a directory`, {
      remedy: "give the path of the repository's top",
    });
  }
  const tree = new Tree(fromNative(Deno.realPathSync(directory)));
  const packages = findPackages(tree, ecosystems);
  const past = await readPast(tree.root);
  const imported = await importConfig(packages, { tree, past, from, skip, keep });
  const proposal = imported ?? await inferProposal(packages, { tree, past, keep });
  // A fixture is often broken on purpose.
  const manifestWarnings = tree.warnings.splice(0).filter((warning) => !namesAsideFile(warning));

  settleNames(proposal);
  const isInferred = !imported || imported.amendInferred !== undefined;
  if (isInferred) {
    tree.warnings.push(...nestingWarnings(proposal.components));
    const namesChangelogs = imported !== undefined && !imported.sizesAreChosen;
    if (!namesChangelogs) followChangelogHabit(proposal.components, tree, past);
    await addVersionConstants(proposal.components, { tree, past });
  }
  if (proposal.components.length > 0) {
    await addVersionCopies(proposal, { tree, past, isImported: !isInferred });
    const learnsRules = !imported || imported.sizesAreChosen === true;
    await addInferredSettings(proposal, { tree, past, learnsRules });
  }
  return {
    ...settle(proposal),
    imported: imported &&
      { tool: imported.tool, file: imported.file, notCarried: [...new Set(imported.notCarried)] },
    warnings: [...new Set([...manifestWarnings, ...tree.warnings])],
  };
}

/** One Python component, `app`, as a config to edit by hand. */
export function bareDiscovery(): Discovery {
  const file = "pyproject.toml";
  const app = foundAt(file, { name: "app", rootPaths: ["src/**", file] });
  return {
    components: [candidateOf({ ...app, bump_files: [{ file, key: "project.version" }] })],
    project: { tag_format: "{component}-v{version}" },
    leftOut: [],
    warnings: [],
  };
}

/** What `wharf init --detect --output json` prints: each component, by name. */
export function detectedJson({ components }: Discovery): Record<string, DetectedComponent> {
  return Object.fromEntries(
    components.map(({ name, paths, bump_files, mirrors, writers, changelog }) => [name, {
      paths,
      bump_files,
      mirrors,
      writers: writers.map(({ type, file }) => ({ type, file })),
      changelog,
    }]),
  );
}

function findPackages(tree: Tree, ecosystems: Ecosystem[]): FoundIn[] {
  const packages: FoundIn[] = [];
  for (const ecosystem of ecosystems) {
    const added = tree.attempt(() => ecosystem.find(tree, packages)) ?? [];
    packages.push(...added.map((found) => ({ ...found, ecosystem })));
  }
  return packages;
}

function ecosystemsWithout(skip: readonly string[]): Ecosystem[] {
  const known = ECOSYSTEMS.map(({ name }) => name);
  const unknown = skip.find((name) => !known.includes(name));
  if (unknown === undefined) return ECOSYSTEMS.filter(({ name }) => !skip.includes(name));
  throw new ReleaseError(
    "invalid_option",
    `cannot skip the unknown ecosystem "${unknown}"${didYouMean(unknown, known)}`,
    { remedy: `choose from ${known.join(", ")}` },
  );
}
