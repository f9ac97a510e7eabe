// Where packages share a version, the changelog at the top belongs to a component of its own.

import { baseName } from "../../base/paths.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { type Candidate, candidateAt } from "../candidate.ts";

/** The package at the top, or else a new component that owns what the packages own. */
export function topComponent(tree: Tree, packages: Candidate[], manifest: string): Candidate {
  const declared = baseName(tree.manifests.get("package.json")?.string("name") ?? tree.root);
  const name = packages.some((other) => other.name === declared) ? "root" : declared;
  return packages.find(({ directory }) => directory === "") ?? {
    ...candidateAt("", { name, manifest }),
    paths: [...new Set(packages.flatMap(({ paths }) => paths))],
  };
}
