// Chart.yaml.

import { declaredPackage, type Ecosystem } from "./ecosystem.ts";
import type { Dialect } from "./range.ts";

const HELM_RANGES: Dialect = { scheme: "semver", bare: "=", prereleases: "any-named" };

export const HELM: Ecosystem = {
  fileNames: ["Chart.yaml"],

  packageOf: (manifest) =>
    declaredPackage(manifest, {
      registry: "helm",
      name: manifest.string("name"),
      path: ["version"],
    }),

  *mentions(chart, manifests) {
    // A chart of apiVersion v1 lists its dependencies in a file of their own.
    for (const manifest of [chart, ...manifests.within(chart.directory, ["requirements.yaml"])]) {
      for (const entry of manifest.items("dependencies")) {
        const name = manifest.string(...entry, "name");
        const repository = manifest.string(...entry, "repository") ?? "";
        const directory = /^file:\/\/(.*)/.exec(repository)?.[1];
        if (name === undefined) continue;
        const path = [...entry, "version"];
        const text = manifest.string(...path);
        yield {
          registry: "helm",
          name,
          file: manifest.file.name,
          directory: directory && manifest.resolve(directory),
          uncertain: repository !== "" && directory === undefined,
          range: text ? { path, text, dialect: HELM_RANGES } : undefined,
        };
      }
    }
  },

  related: () => [],
};
