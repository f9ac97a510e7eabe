// Finds where a component with no version file keeps its version in source, as in `VERSION = "1.2.3"`.

import { baseName } from "../../base/paths.ts";
import { escapeRegExp } from "../../base/text.ts";
import type { VersionFile } from "../../config/types.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import type { Candidate } from "../candidate.ts";
import { ownerTest } from "../overlaps.ts";
import { isSameVersion, versionAt } from "../version_files.ts";
import { type Past, readPastVersions } from "./past.ts";
import { seriesFor, tagsOnBranch } from "./series.ts";

const VERSION_FILE = /version|\.(?:gem|pod)spec$|^mix\.exs$/i;

/** Takes a line that has the last tag's version now, and had the version of the tag before then. */
export async function addVersionConstants(
  components: Candidate[],
  { tree, past }: { tree: Tree; past: Past },
): Promise<void> {
  const files = tree.files.filter((file) => VERSION_FILE.test(baseName(file)));
  const suspects = components.flatMap((component) => {
    const series = seriesFor(component, past);
    if (!series || component.bump_files.length > 0 || component.writers.length > 0) return [];
    const [last, before] = tagsOnBranch(series, past);
    if (!before) return [];
    const version = last!.version.text;
    return files.filter(ownerTest(component))
      .flatMap((file) => placeOf(version, file, tree) ?? [])
      .map((place) => ({ component, place, version, sha: before.sha, old: before.version.text }));
  });
  const held = await readPastVersions(past, suspects);
  const taken = new Set(components.flatMap(({ bump_files }) => bump_files.map(({ file }) => file)));
  for (const [index, { component, place, version, old }] of suspects.entries()) {
    if (!isSameVersion(held[index], old) || taken.has(place.file)) continue;
    taken.add(place.file);
    component.bump_files.push(place);
    component.version = version;
  }
}

/** A key that finds the version by the text before it on its line. */
function placeOf(version: string, file: string, tree: Tree): VersionFile | undefined {
  const text = tree.text(file)?.text ?? "";
  const quoted = new RegExp(String.raw`^[ \t]*(\S.{0,60}?["'])v?${escapeRegExp(version)}["']`, "m");
  const opening = quoted.exec(text)?.[1];
  const key = opening ? String.raw`regex:^[ \t]*${escapeRegExp(opening)}(v?\d[^"']*)` : null;
  return isSameVersion(versionAt(tree, { file, key }), version) ? { file, key } : undefined;
}
