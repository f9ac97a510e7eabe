// NuGet's packages.lock.json. Where one referenced project refers to another, it has the other's
// version, as `"Acme.Core": "[1.2.0, )"`.

import { bareVersion } from "../../files/spelling.ts";
import {
  contextOf,
  type LockContext,
  type LockFormat,
  unknownLockVersion,
} from "../common/locks/format.ts";
import { fromRegistry, staleAlready } from "../common/locks/gaps.ts";
import { outlineJson } from "../common/locks/json.ts";
import { needsOf } from "../common/locks/needs.ts";
import type { Place } from "../common/locks/outline.ts";
import type { Manifest } from "../common/manifest.ts";
import { DOTNET_MANIFESTS } from "./manifest.ts";
import { Project, PROJECT_FILES } from "./project.ts";

const KNOWN_VERSIONS = ["1", "2", "3"];

export const NUGET_LOCK: LockFormat = {
  fileNames: ["packages.lock.json"],
  manifestNames: [...PROJECT_FILES, "*.props", "*.targets"],
  command: "dotnet restore --force-evaluate",

  update(lock, changes) {
    const outline = outlineJson(lock);
    const version = outline.root.string("version");
    if (!KNOWN_VERSIONS.includes(version ?? "")) throw unknownLockVersion(version);
    const context = contextOf(lock, outline, changes);
    const gaps = projectsOf(context).flatMap((manifest) => [
      ...updateReferencesTo(manifest, context),
      ...movedPackages(manifest, context),
    ]);
    return { text: outline.text(), gaps };
  },
};

/** The project beside the lock file, and all that its references reach, as the release leaves them. */
function projectsOf({ changes: { after }, home }: LockContext): Manifest[] {
  const reached = new Set(after.within(home, PROJECT_FILES));
  for (const manifest of reached) {
    for (const referenced of DOTNET_MANIFESTS.related(manifest, after)) reached.add(referenced);
  }
  return [...reached];
}

/** Writes a project's new version wherever the file has the old one. Returns the gaps. */
function updateReferencesTo(manifest: Manifest, { outline, changes }: LockContext): string[] {
  const { name: file } = manifest.file;
  const project = new Project(manifest, changes.after);
  const from = versionOf(new Project(changes.before.get(file)!, changes.before));
  const to = versionOf(project);
  if (from === to) return [];

  const name = project.packageId;
  const gaps: string[] = [];
  for (const target of outline.root.items("dependencies")) {
    if (entryIn(target, name)?.string("type") !== "Project") continue;
    const projects = target.items().filter((entry) => entry.string("type") === "Project");
    for (
      const range of projects.flatMap((entry) => entryIn(entry.at("dependencies"), name) ?? [])
    ) {
      // An older NuGet wrote the version alone.
      if (range.value === from) outline.set(range, to);
      else if (range.value === `[${from}, )`) outline.set(range, `[${to}, )`);
      else gaps.push(staleAlready({ file, name }));
    }
  }
  return gaps;
}

/** The `PackageReference`s that the release rewrites. The file has the hash of the old version. */
function movedPackages(manifest: Manifest, { outline, changes }: LockContext): string[] {
  const isLockedPackage = (name: string) =>
    outline.root.items("dependencies").some((target) => entryIn(target, name)?.at("contentHash"));
  return needsOf(manifest, DOTNET_MANIFESTS, changes)
    .filter(({ name, from, to }) => from !== to && isLockedPackage(name))
    .map(fromRegistry);
}

function versionOf(project: Project): string {
  return bareVersion(project.versionPlace()?.version ?? "");
}

/** NuGet's names have no case, and it writes a project's own entry in small letters. */
function entryIn(table: Place | undefined, name: string): Place | undefined {
  return table?.entries().find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}
