// Finds the manifests that matter to a config. There is no walk of the whole tree: that would
// also find test fixtures, whose ranges are not ours to change.

import { baseName, dirName } from "../base/paths.ts";
import type { Component } from "../config/types.ts";
import type { Ownership } from "../history/ownership.ts";
import { compilePatterns } from "../history/patterns.ts";
import { CARGO } from "./cargo.ts";
import { DENO } from "./deno.ts";
import type { Ecosystem } from "./ecosystem.ts";
import { HELM } from "./helm.ts";
import type { Manifest, Manifests } from "./manifest.ts";
import { NPM } from "./npm.ts";
import { PYTHON } from "./python.ts";

const ECOSYSTEMS = new Map(
  [NPM, DENO, CARGO, PYTHON, HELM].flatMap((ecosystem) =>
    ecosystem.fileNames.map((name) => [name, ecosystem] as const)
  ),
);

interface ScannedManifest {
  manifest: Manifest;
  ecosystem: Ecosystem;
  /** Whether a component names it or its directory; if not, a workspace led to it. */
  direct: boolean;
}

/** The components' own manifests, then the rest of their workspaces. */
export function scanManifests(
  components: Component[],
  { manifests, ownership }: { manifests: Manifests; ownership: Ownership },
): ScannedManifest[] {
  const found = new Map<Manifest, ScannedManifest>();
  for (const name of components.flatMap((component) => candidateFiles(component, ownership))) {
    const ecosystem = ECOSYSTEMS.get(baseName(name));
    const manifest = ecosystem && manifests.get(name);
    if (manifest) found.set(manifest, { manifest, ecosystem, direct: true });
  }
  for (const { manifest: known, ecosystem: knownEcosystem } of found.values()) {
    for (const manifest of knownEcosystem.related(known, manifests)) {
      const ecosystem = ECOSYSTEMS.get(baseName(manifest.file.name)) ?? knownEcosystem;
      if (!found.has(manifest)) found.set(manifest, { manifest, ecosystem, direct: false });
    }
  }
  return [...found.values()];
}

function candidateFiles(component: Component, ownership: Ownership): string[] {
  const written = [...component.bump_files, ...component.mirrors].map(({ file }) => file);
  const { prefixes } = compilePatterns(component.paths);
  // A prefix may be a package's directory, or its src/, or one of its files.
  const directories = new Set([...prefixes, ...[...prefixes, ...written].map(dirName)]);
  const nearby = [...directories].flatMap((directory) =>
    [...ECOSYSTEMS.keys()].map((name) => directory ? `${directory}/${name}` : name)
  );
  return [...written, ...nearby.filter((file) => ownership.matching(file).includes(component))];
}
