// pubspec.lock. It has the version of each package that is used by its path. The members of a pub
// workspace are not in it.

import { joinPath } from "../../base/paths.ts";
import { changedString } from "../common/locks/changes.ts";
import { contextOf, type LockContext, type LockFormat } from "../common/locks/format.ts";
import { needsOf, unmetBy } from "../common/locks/needs.ts";
import { outlineYaml } from "../common/locks/yaml.ts";
import { DART_MANIFESTS, PUBSPEC } from "./manifest.ts";

export const PUB_LOCK: LockFormat = {
  fileNames: ["pubspec.lock"],
  manifestNames: [PUBSPEC],
  command: "dart pub get",

  update(lock, changes) {
    // Pub puts every version in double quotes.
    const outline = outlineYaml(lock, JSON.stringify);
    const context = contextOf(lock, outline, changes);
    const pubspecs = [joinPath(context.home, PUBSPEC)];
    for (const entry of outline.root.items("packages")) {
      const path = entry.string("description", "path");
      if (entry.string("source") !== "path" || path === undefined) continue;
      const pubspec = joinPath(context.home, path, PUBSPEC);
      pubspecs.push(pubspec);
      const changed = changes.at(pubspec);
      const version = changed && changedString(changed, "version");
      if (version) outline.set(entry.at("version"), version.to);
    }
    const gaps = pubspecs.flatMap((pubspec) => unmetByHosted(pubspec, context));
    return { text: outline.text(), gaps };
  },
};

/** The ranges that the release moves past the version that is locked from a registry. */
function unmetByHosted(pubspec: string, { outline, changes }: LockContext): string[] {
  const manifest = changes.at(pubspec)?.after;
  if (!manifest) return [];
  return needsOf(manifest, DART_MANIFESTS, changes).flatMap((need) => {
    const entry = outline.root.at("packages", need.name);
    const isOverridden = entry?.string("dependency") === "direct overridden";
    if (entry?.string("source") !== "hosted" || isOverridden) return [];
    const locked = entry.string("version") ?? "";
    return unmetBy([{ isLocal: false, locked, next: locked }], need);
  });
}
