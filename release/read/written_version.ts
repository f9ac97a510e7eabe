// The versions that a component's own files name, on disk or at a commit. Tags play no part here.

import { ReleaseError } from "../base/errors.ts";
import { versionSourceOf } from "../config/lookup.ts";
import type { Component, Config } from "../config/types.ts";
import { writerFor } from "../ecosystems/list.ts";
import { listedVersions } from "../files/changelog_headings.ts";
import {
  isIncompleteCheckout,
  missingFile,
  readTextIfExists,
  readVersionFile,
  type TextFile,
} from "../files/disk.ts";
import { bareVersion } from "../files/spelling.ts";
import { describeTarget, readVersionText } from "../files/version_file.ts";
import { prefetchFiles } from "../git/clone.ts";
import type { History } from "../history/history.ts";
import { compareBases, parseVersion, type Version } from "../version/version.ts";
import { unlessRefused } from "./unless_refused.ts";

/** A file that names a component's version. */
export interface VersionPlace {
  component: Component;
  kind: "file" | "changelog";
  file: string;
}

/** What a component's files say. A file that cannot be read says nothing. */
export interface Written {
  inFile: Version | undefined;
  /** The changelog's newest releases, newest first. */
  inChangelog: Version[];
}

/** A changelog can be long, and its newest releases are within this many characters of its start. */
const CHANGELOG_START = 20_000;

/** The text in a component's first bump file, else in its first writer's. */
export function readVersionFromFile(config: Config, component: Component): string | undefined {
  const name = versionSourceOf(component);
  if (name === undefined) return undefined;
  const file = readVersionFile(config.root, name);
  if (!file && component.bump_files.length > 0) throw missingFile(name);
  return file && versionIn(component, file);
}

/** The version in some content of the file that `versionSourceOf` names. */
export function versionIn(
  { bump_files: [bumpFile], writers: [writer] }: Component,
  file: TextFile,
): string | undefined {
  return bumpFile ? readVersionText(file, bumpFile.key) : writerFor(writer!).readVersion(file);
}

/** The version in a component's file, else `initial_version`. Throws for a file that holds none. */
export function untaggedVersion(config: Config, component: Component): Version {
  const text = readVersionFromFile(config, component) ?? config.project.initial_version;
  const version = parseVersion(bareVersion(text), component.version_scheme);
  if (version) return version;
  const place = describeTarget(versionSourceOf(component)!, component.bump_files[0]?.key ?? null);
  throw new ReleaseError("version_unreadable", `${place} holds "${text}", which is not a version`, {
    remedy: `write the current version of ${component.name} there, such as 1.2.3`,
  });
}

/** Throws, with the cause, if a component has a version file that holds no version. */
export function requireReadableVersion(config: Config, component: Component): void {
  untaggedVersion(config, component);
}

/** Some projects leave 0.0.0 in the file, and take the version from the tag when they build. */
export function isPlaceholder({ release }: Version): boolean {
  return release.every((number) => number === 0);
}

/** Each component's version file and then its changelog, as far as it has them. */
export function versionPlaces({ components, project }: Config): Map<Component, VersionPlace[]> {
  const users = Map.groupBy(components, ({ changelog }) => changelog);
  return new Map(components.map((component) => {
    const places: VersionPlace[] = [];
    const [source, { changelog }] = [versionSourceOf(component), component];
    if (source !== undefined) places.push({ component, kind: "file", file: source });
    // The headings of a shared changelog are not one component's versions.
    const isShared = users.get(changelog)!.length > 1 || changelog === project.root_changelog;
    if (changelog && !isShared) places.push({ component, kind: "changelog", file: changelog });
    return [component, places];
  }));
}

/** From the working tree, or from the tip when history is read at a past commit. */
export async function readWritten(
  history: History,
  components: Component[],
): Promise<Map<Component, Written>> {
  const { config, repository, isPast } = history;
  const allPlaces = versionPlaces(config);
  const places = components.flatMap((component) => allPlaces.get(component)!);
  const texts = new Map(
    places.map((place) => [place, isPast ? undefined : textOnDisk(config, place)]),
  );
  const notOnDisk = places.filter((place) => texts.get(place) === undefined);
  const atTip = await readTextsAt(
    history,
    notOnDisk.map((place) => ({ place, commit: repository.head! })),
  );
  for (const [index, place] of notOnDisk.entries()) texts.set(place, atTip[index]);

  const written = new Map<Component, Written>(
    components.map((component) => [component, { inFile: undefined, inChangelog: [] }]),
  );
  for (const [place, text] of texts) {
    const versions = versionsIn(place, text!);
    if (place.kind === "file") written.get(place.component)!.inFile = versions[0];
    else written.get(place.component)!.inChangelog = versions;
  }
  return written;
}

/** Each component's version at a commit: the one in its version file, else in its changelog. */
export async function readVersionsAt(
  history: History,
  wanted: { component: Component; commit: string }[],
): Promise<(Version | undefined)[]> {
  const places = versionPlaces(history.config);
  const known = wanted.filter(({ component }) => places.get(component)!.length > 0);
  const versions = await readPlacesAt(
    history,
    known.map(({ component, commit }) => ({ place: places.get(component)![0]!, commit })),
  );
  const byRequest = new Map(known.map((request, index) => [request, versions[index]]));
  return wanted.map((request) => byRequest.get(request));
}

/** The version that each place named at a commit. */
export async function readPlacesAt(
  history: History,
  wanted: { place: VersionPlace; commit: string }[],
): Promise<(Version | undefined)[]> {
  const texts = await readTextsAt(history, wanted);
  const parsed = new Map<VersionPlace, Map<string, Version | undefined>>();
  return wanted.map(({ place }, index) => {
    if (!parsed.has(place)) parsed.set(place, new Map());
    const [byText, text] = [parsed.get(place)!, texts[index]!];
    if (!byText.has(text)) byText.set(text, versionsIn(place, text)[0]);
    return byText.get(text);
  });
}

async function readTextsAt(
  { repository: { top, prefix }, clone, files }: History,
  wanted: { place: VersionPlace; commit: string }[],
): Promise<string[]> {
  await prefetchFiles(top, clone, {
    shas: [...new Set(wanted.map(({ commit }) => commit))],
    paths: [...new Set(wanted.map(({ place }) => prefix + place.file))],
  });
  const names = wanted.map(({ place, commit }) => `${commit}:${prefix}${place.file}`);
  return await files.read(names);
}

/** Undefined for a file that a sparse checkout leaves out. */
function textOnDisk({ root }: Config, { kind, file }: VersionPlace): string | undefined {
  try {
    return (kind === "file" ? readVersionFile : readTextIfExists)(root, file)?.text ?? "";
  } catch (error) {
    if (!(error instanceof ReleaseError)) throw error;
    // Whatever needs the file reads it again, and reports the failure.
    return isIncompleteCheckout(error) ? undefined : "";
  }
}

/** Newest first. */
function versionsIn({ component, kind, file }: VersionPlace, text: string): Version[] {
  if (text === "") return [];
  if (kind === "changelog") return newestListed(text);
  const written = unlessRefused(() => versionIn(component, { name: file, text }));
  const counted = component.build_number ? written ?? "" : bareVersion(written ?? "");
  const version = parseVersion(counted, component.version_scheme);
  return version ? [version] : [];
}

function newestListed(changelog: string): Version[] {
  const isLong = changelog.length > CHANGELOG_START;
  const start = isLong
    ? changelog.slice(0, changelog.lastIndexOf("\n", CHANGELOG_START))
    : changelog;
  let listed = listedVersions(start);
  if (isLong && (listed.length < 2 || isOldestFirst(listed))) listed = listedVersions(changelog);
  if (isOldestFirst(listed)) return listed.reverse().sort((a, b) => compareBases(b, a));
  // A merged hotfix may stand above the newest release. What is below that is older whatever its
  // number, as after a reset of the version.
  const newest = listed.findIndex((version, at) => !isBelow(version, listed[at + 1]));
  return [...listed.splice(newest, 1), ...listed];
}

/** Whether the versions rise more often than they fall. */
function isOldestFirst(listed: Version[]): boolean {
  const rises = listed.filter((version, at) => isBelow(version, listed[at + 1]));
  const falls = listed.filter((version, at) => isBelow(version, listed[at - 1]));
  return rises.length > falls.length;
}

function isBelow(version: Version, other: Version | undefined): boolean {
  return other !== undefined && compareBases(version, other) < 0;
}
