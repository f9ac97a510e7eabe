// The manifests as they are before a release, and as it leaves them.

import { decodeLeniently } from "../../../../text/encoding.ts";
import { baseName } from "../../../base/paths.ts";
import type { KeyPath } from "../../../files/key_path.ts";
import { isNamed, Manifest, Manifests } from "../manifest.ts";

/** One manifest that a release changes. */
export interface ChangedManifest {
  before: Manifest;
  after: Manifest;
}

/** One string that a release changes. */
export interface ChangedString {
  from: string;
  to: string;
}

/** Paths are relative to the top of the repository. */
export class ManifestChanges {
  readonly before: Manifests;
  readonly after: Manifests;
  /** The files that git tracks. */
  readonly tracked: ReadonlySet<string>;
  readonly #edited: ReadonlyMap<string, Uint8Array>;

  /** `edited` holds the new content of each file that the release changes. */
  constructor(top: string, edited: ReadonlyMap<string, Uint8Array>, tracked: string[]) {
    this.#edited = edited;
    this.tracked = new Set(tracked);
    this.before = new Manifests(top);
    this.after = new EditedManifests(this.before, edited);
  }

  /** The paths of the changed files that have one of these names, such as `*.csproj`. */
  pathsNamed(names: readonly string[]): string[] {
    return [...this.#edited.keys()]
      .filter((path) => names.some((name) => isNamed(baseName(path), name)));
  }

  /** The changed manifests that have one of these names. */
  named(names: readonly string[]): ChangedManifest[] {
    return this.pathsNamed(names).flatMap((path) => this.at(path) ?? []);
  }

  /** Undefined unless the release changes this file. */
  at(path: string): ChangedManifest | undefined {
    const before = this.#edited.has(path) ? this.before.get(path) : undefined;
    return before && { before, after: this.after.get(path)! };
  }
}

/** Undefined unless the manifest has one string there before the release, and another after. */
export function changedString(
  { before, after }: ChangedManifest,
  ...path: KeyPath
): ChangedString | undefined {
  const [from, to] = [before.string(...path), after.string(...path)];
  return from === undefined || to === undefined || from === to ? undefined : { from, to };
}

class EditedManifests extends Manifests {
  readonly #onDisk: Manifests;
  readonly #edited: ReadonlyMap<string, Uint8Array>;
  readonly #parsed = new Map<string, Manifest>();

  constructor(onDisk: Manifests, edited: ReadonlyMap<string, Uint8Array>) {
    super(onDisk.root);
    this.#onDisk = onDisk;
    this.#edited = edited;
  }

  override get(name: string): Manifest | undefined {
    const bytes = this.#edited.get(name);
    if (!bytes) return this.#onDisk.get(name);
    if (!this.#parsed.has(name)) {
      this.#parsed.set(name, new Manifest({ name, text: decodeLeniently(bytes) }));
    }
    return this.#parsed.get(name);
  }
}
