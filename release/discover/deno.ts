import { DENO, denoMembers } from "../dependencies/deno.ts";
import { type Finder, type Found, foundPackages } from "./found.ts";

export const DENO_FINDER: Finder = {
  ecosystem: "deno",
  suffix: "-deno",
  find(tree, earlier) {
    const top = tree.manifests.within("", DENO.fileNames);
    const workspace = top.find((manifest) => manifest.has("workspace"));
    const manifests = workspace
      ? [...new Set([...top, ...denoMembers(workspace, tree.manifests, DENO.fileNames)])]
      : tree.manifestsNamed(DENO.fileNames);

    const npmPackages = earlier.filter(({ ecosystem }) => ecosystem === "node");
    const packages: Found[] = [];
    // Deno has no convention of a src/ directory, so a package at the top owns everything.
    for (const found of foundPackages(tree, manifests, { reader: DENO, rootPaths: ["**"] })) {
      // One package that is published to both npm and JSR is one component.
      const twin = [...npmPackages, ...packages].find(({ directory, version }) =>
        directory === found.directory && version === found.version
      );
      if (twin) {
        twin.bump_files.push(...found.bump_files);
        twin.paths = found.paths;
      } else {
        packages.push(found);
      }
    }
    return packages;
  },
};
