import { HELM } from "../dependencies/helm.ts";
import { normalizePythonName } from "../dependencies/python.ts";
import { directoryName, type Finder, foundAt, withVersion } from "./found.ts";

export const HELM_FINDER: Finder = {
  ecosystem: "helm",
  suffix: "-chart",
  find(tree, earlier) {
    const rootPaths = tree.present(
      ...[
        "Chart.yaml",
        "values.yaml",
        "values.schema.json",
        "templates/**",
        "crds/**",
        "charts/**",
      ],
    );
    const charts = tree.manifestsNamed(HELM.fileNames).flatMap((manifest) => {
      const file = manifest.file.name;
      const name = manifest.string("name") || directoryName(tree, file);
      const version = manifest.string("version");
      return withVersion(tree, foundAt(file, { name, rootPaths }), {
        file,
        key: "version",
        version,
      });
    });

    // A chart deploys the Python project of its name, or the only one there is.
    const projects = earlier.filter(({ ecosystem }) => ecosystem === "python");
    for (const chart of charts) {
      const deployed = projects.find(({ name }) =>
        (projects.length === 1 && charts.length === 1) ||
        normalizePythonName(name) === normalizePythonName(chart.name)
      );
      deployed?.mirrors.push({ file: chart.manifest, key: "appVersion" });
    }
    return charts;
  },
};
