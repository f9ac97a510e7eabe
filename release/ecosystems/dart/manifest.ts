// pubspec.yaml, and the workspaces of pub and Melos.

import type { KeyPath } from "../../files/key_path.ts";
import type { Manifest } from "../common/manifest.ts";
import { memberManifests } from "../common/members.ts";
import {
  declaredPackage,
  type ManifestReader,
  type Mention,
  type Registry,
} from "../common/packages.ts";
import { DART_RANGES } from "./ranges.ts";

const PUB: Registry = { name: "pub" };
export const PUBSPEC = "pubspec.yaml";
const MELOS = "melos.yaml";

export const DART_MANIFESTS: ManifestReader = {
  fileNames: [PUBSPEC],

  packageOf: (manifest) =>
    manifest.file.name.endsWith(MELOS) ? undefined : declaredPackage(manifest, {
      registry: PUB,
      name: manifest.string("name"),
      path: ["version"],
      private: manifest.string("publish_to") === "none",
    }),

  *mentions(manifest) {
    for (const section of ["dependencies", "dev_dependencies"]) {
      for (const entry of manifest.entries(section)) {
        const mention = readEntry(manifest, entry);
        if (mention) yield { ...mention, development: section === "dev_dependencies" };
      }
    }
  },

  related: (manifest, manifests) => [
    ...manifests.upwards(manifest.directory, [PUBSPEC, MELOS])
      .filter((above) => memberGlobs(above).length > 0),
    ...memberManifests(manifests, { workspace: manifest, globs: memberGlobs(manifest) }, [PUBSPEC]),
  ],
};

function memberGlobs(manifest: Manifest): string[] {
  if (!manifest.file.name.endsWith(MELOS)) return manifest.strings("workspace");
  return [...manifest.strings("packages"), ...manifest.strings("ignore").map((glob) => `!${glob}`)];
}

function readEntry(manifest: Manifest, entry: KeyPath): Mention | undefined {
  if (manifest.has(...entry, "git") || manifest.has(...entry, "sdk")) return undefined;
  const path = manifest.has(...entry, "version") ? [...entry, "version"] : entry;
  const text = manifest.string(...path) ?? "";
  const directory = manifest.string(...entry, "path");
  return {
    registry: PUB,
    name: String(entry.at(-1)),
    directory: directory && manifest.resolve(directory),
    uncertain: directory === undefined,
    range: /\d/.test(text) ? { path, text, syntax: DART_RANGES } : undefined,
    openRange: text === "any" ? { path, text, syntax: DART_RANGES } : undefined,
  };
}
