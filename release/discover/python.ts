import { memberTest } from "../dependencies/members.ts";
import { PYTHON } from "../dependencies/python.ts";
import { type Finder, foundPackages } from "./found.ts";

export const PYTHON_FINDER: Finder = {
  ecosystem: "python",
  suffix: "-py",
  find(tree) {
    const all = tree.manifestsNamed(PYTHON.fileNames);
    const exclusions = all.map((workspace) =>
      memberTest({ workspace, globs: workspace.strings("tool", "uv", "workspace", "exclude") })
    );
    const manifests = all.filter(({ directory }) => !exclusions.some((test) => test(directory)));
    for (const manifest of manifests) {
      const dynamic = manifest.strings("project", "dynamic").includes("version");
      if (!dynamic || PYTHON.packageOf(manifest, tree.manifests)?.version) continue;
      tree.warnings.push(
        `${manifest.file.name} is left out: its version is dynamic; add its component by hand`,
      );
    }
    const rootPaths = tree.present("src/**", "pyproject.toml", "tests/**", "Dockerfile");
    return foundPackages(tree, manifests, { reader: PYTHON, rootPaths }).map((found) =>
      // A project that already writes 1.3.0rc1 keeps that spelling.
      /^[\d.]+[a-z!]/i.test(found.version!) ? { ...found, version_scheme: "pep440" } : found
    );
  },
};
