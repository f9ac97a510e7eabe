// Finds semantic-release's config in a directory, and the plugins that it names.

import { joinPath } from "../../../base/paths.ts";
import type { Tree } from "../../../ecosystems/common/tree.ts";
import { isTable } from "../../../files/key_path.ts";
import { YAML } from "../../../files/yaml.ts";
import { ForeignTable } from "../foreign_table.ts";

/** In the order in which semantic-release looks, after the `release` key of package.json. */
const DATA_FILES = [".releaserc", ".releaserc.json", ".releaserc.yaml", ".releaserc.yml"];
const PROGRAMS = [".releaserc", "release.config"].flatMap((stem) =>
  ["js", "ts", "cjs", "mjs"].map((extension) => `${stem}.${extension}`)
);

export interface ReleaseConfig {
  directory: string;
  file: string;
  /** Missing where the config is a program, which wharf does not run. */
  table?: ForeignTable;
}

export function configIn(tree: Tree, directory: string): ReleaseConfig | undefined {
  const manifest = joinPath(directory, "package.json");
  if (tree.manifests.get(manifest)?.has("release")) {
    const top = ForeignTable.open(tree, manifest)!;
    if (isTable(top.peek("release"))) {
      return { directory, file: manifest, table: top.table("release") };
    }
  }
  const name = [...DATA_FILES, ...PROGRAMS]
    .find((name) => tree.files.includes(joinPath(directory, name)));
  if (!name) return undefined;
  const file = joinPath(directory, name);
  if (PROGRAMS.includes(name)) return { directory, file };
  // With no extension it is YAML, of which JSON is a part.
  const isYaml = name === ".releaserc" && !tree.text(file)?.text.trimStart().startsWith("{");
  return { directory, file, table: ForeignTable.open(tree, file, isYaml ? YAML : undefined) };
}

/** Each plugin's options, by its name. A plugin is a name, `[name, options]` or `{ path, … }`. */
export function pluginsOf(config: ForeignTable): Map<string, ForeignTable> {
  config.ignore("plugins");
  const entries: unknown[] = [config.peek("plugins") ?? []].flat();
  return new Map(entries.map((entry) => {
    const [name, options = {}] = isTable(entry) ? [entry.path, entry] : [entry].flat();
    if (typeof name !== "string" || !isTable(options)) {
      throw config.invalid("plugins", "a list of names, or of [name, options]");
    }
    return [name, new ForeignTable(config.file, options, [name])];
  }));
}

/** A plugin's own option, or else the one at the top of the config, which all plugins get. */
export function holderOf(
  key: string,
  plugin: ForeignTable | undefined,
  config: ForeignTable,
): ForeignTable {
  config.ignore(key);
  return plugin?.peek(key) === undefined ? config : plugin;
}
