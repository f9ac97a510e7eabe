// The places that a component's last release rewrote, which its next one should too.

import { baseName } from "../../base/paths.ts";
import type { VersionFile } from "../../config/types.ts";
import { isLockFile } from "../../ecosystems/all.ts";
import type { Tree } from "../../ecosystems/common/tree.ts";
import { formatOf } from "../../files/documents.ts";
import { bareVersion, versionsIn } from "../../files/spelling.ts";
import { EVERY_COPY_KEY } from "../../files/version_file.ts";
import { isXmlName } from "../../files/xml/parse.ts";
import { readBlobs } from "../../git/blobs.ts";
import type { Candidate } from "../candidate.ts";
import { isSameVersion, versionAt } from "../version_files.ts";
import { type Past, type PastCommit, readPastVersions } from "./past.ts";
import { tagsOnBranch } from "./series.ts";

/** A commit with more text files than this is no plain release, or has them from a generator. */
const MOST_FILES = 100;
const NOTES = /change|history|news|release/i;
/** Where TOML, YAML and JSON files usually keep a version of their own. */
const VERSION_KEYS = ["version", "package.version", "project.version", "info.version"];

export interface RewrittenPlace extends VersionFile {
  /** The components whose release it was. */
  components: Candidate[];
}

interface LastRelease {
  components: Candidate[];
  commit: PastCommit;
  version: string;
  /** The version before it. */
  old: string;
}

/** `isTaken` tells the files that some component writes already. */
export async function rewrittenPlaces(
  components: Candidate[],
  { tree, past, isTaken }: { tree: Tree; past: Past; isTaken: (file: string) => boolean },
): Promise<RewrittenPlace[]> {
  const suspects = lastReleases(components, past).flatMap((release) =>
    release.commit.files
      .filter((file) => !isLockFile(baseName(file)) && !NOTES.test(baseName(file)))
      .filter((file) => !isTaken(file) && tree.text(file)?.text.includes(release.version))
      .map((file) => ({ ...release, file }))
  );
  // In a manifest, the same number may be some dependency's by the next release.
  const structured = suspects.filter(({ file }) => formatOf(file));
  const plain = suspects.filter(({ file }) => !formatOf(file) && !isXmlName(file));
  return [
    ...await movedKeys(structured, tree, past),
    ...plain.length > MOST_FILES ? [] : await replacedCopies(plain, tree, past),
  ];
}

function lastReleases(all: Candidate[], past: Past): LastRelease[] {
  const byFormat = Map.groupBy(all, ({ settings }) => settings.tag_format);
  return past.series.flatMap((series) => {
    if (!byFormat.has(series.format)) return [];
    const [last, before] = tagsOnBranch(series, past);
    const version = last!.version.text;
    const components = byFormat.get(series.format)!
      .filter((component) => bareVersion(component.version!) === version);
    const commit = components.length > 0 && past.commits.find(({ sha }) => sha === last!.sha);
    return commit && before ? { components, commit, version, old: before.version.text } : [];
  });
}

type Suspect = LastRelease & { file: string };

/** The keys that the release moved to its version, also from one that had fallen behind. */
async function movedKeys(suspects: Suspect[], tree: Tree, past: Past): Promise<RewrittenPlace[]> {
  const current = suspects.flatMap((suspect) =>
    VERSION_KEYS.map((key) => ({ ...suspect, key }))
      .filter((place) => isSameVersion(versionAt(tree, place), suspect.version))
  );
  const held = await readPastVersions(
    past,
    current.map((place) => ({ sha: `${place.commit.sha}^`, place })),
  );
  return current.filter(({ version }, index) =>
    held[index] !== undefined && !isSameVersion(held[index], version)
  );
}

/** The files in which every copy of the version before was replaced. */
async function replacedCopies(
  suspects: Suspect[],
  tree: Tree,
  { repository }: Past,
): Promise<RewrittenPlace[]> {
  if (!repository) return [];
  const oldTexts = await readBlobs(
    repository.top,
    suspects.map(({ commit, file }) => `${commit.sha}^:${repository.prefix}${file}`),
  );
  return suspects.filter(({ file, version, old }, index) => {
    const { text } = tree.text(file)!;
    const copies = countCopies(version, text);
    return copies > 0 && copies === countCopies(old, oldTexts[index]!) &&
      countCopies(old, text) === 0;
  }).map((suspect) => ({ ...suspect, key: EVERY_COPY_KEY }));
}

export function countCopies(version: string, text: string): number {
  if (!text.includes(version)) return 0;
  return versionsIn(text, [version]).filter(({ isKnown }) => isKnown).length;
}
