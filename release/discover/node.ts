import { NPM, npmMembers } from "../dependencies/npm.ts";
import { type Finder, foundPackages } from "./found.ts";

export const NODE_FINDER: Finder = {
  ecosystem: "node",
  suffix: "-js",
  find(tree, earlier) {
    const manifests = npmMembers(tree.manifests, "") ?? tree.manifestsNamed(NPM.fileNames);
    // Beside Python, a package.json at the top is tooling: src/ and the changelog are not its own.
    const tooling = earlier.some(({ ecosystem }) => ecosystem === "python");
    const rootPaths = [...tooling ? [] : tree.present("src/**"), "package.json"];
    return foundPackages(tree, manifests, { reader: NPM, rootPaths })
      .map((found) => tooling && found.directory === "" ? { ...found, changelog: null } : found);
  },
};
