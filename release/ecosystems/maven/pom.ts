// One pom.xml, with what it inherits from the parents that are in the repository.

import { dirName, joinPath } from "../../base/paths.ts";
import { formatKeyPath, type KeyPath } from "../../files/key_path.ts";
import { readVersionText } from "../../files/version_file.ts";
import type { VersionPlace } from "../common/found.ts";
import type { Manifest, Manifests } from "../common/manifest.ts";
import { escapeRegExp } from "../../base/text.ts";

export const POM_FILE = "pom.xml";

const REFERENCE = /\$\{([^}]+)\}/g;
/** A property, perhaps with others after it, as in `${revision}${changelist}`. */
const LEADING_REFERENCE = /^\$\{([^}]+)\}(?:\$\{[^}]+\}|-SNAPSHOT)*$/;
const OWN_VERSION = /^(?:project\.|pom\.)?version$/;
const PARENT_VERSION = /^(?:project\.)?parent\.version$/;
/** The parent's version, perhaps with a suffix such as `-preview`, moves when the parent does. */
const FROM_PARENT_VERSION = /^\$\{(?:project\.)?parent\.version\}/;

/** Where a version is written: in an element of a pom, or on Maven's command line. */
export interface PomPlace extends VersionPlace {
  /** The pom whose directory the place belongs to. */
  manifest: Manifest;
  /** Missing for a place in .mvn/maven.config. */
  path?: KeyPath;
}

const POMS = new WeakMap<Manifest, Pom>();

export class Pom {
  readonly manifest: Manifest;
  readonly #manifests: Manifests;
  #modules: Pom[] | undefined;
  #lineage: Pom[] | undefined;

  /** One object for each manifest, so that its parents and modules are looked up once. */
  static of(manifest: Manifest, manifests: Manifests): Pom {
    if (!POMS.has(manifest)) POMS.set(manifest, new Pom(manifest, manifests));
    return POMS.get(manifest)!;
  }

  private constructor(manifest: Manifest, manifests: Manifests) {
    this.manifest = manifest;
    this.#manifests = manifests;
  }

  /** The text of an element below `<project>`. */
  text(...path: KeyPath): string | undefined {
    return this.manifest.string("project", ...path);
  }

  get artifactId(): string {
    return this.expand(this.text("artifactId") ?? "");
  }

  /** `groupId:artifactId`. */
  get coordinates(): string {
    return `${this.expand("${project.groupId}")}:${this.artifactId}`;
  }

  /** The poms that its `<modules>` list, those of its profiles included. */
  modules(): Pom[] {
    const lists = [["project"], ["project", "profiles", "profile"]]
      .flatMap((at) => [[...at, "modules", "module"], [...at, "subprojects", "subproject"]]);
    return this.#modules ??= lists.flatMap((list) => this.manifest.strings(...list))
      .flatMap((module) => this.#pomAt(module) ?? []);
  }

  /** Its parent, if that is in the repository, whichever version of it this pom asks for. */
  parent(): Pom | undefined {
    if (!this.manifest.has("project", "parent")) return undefined;
    const wanted = this.text("parent", "artifactId");
    const isParent = (pom: Pom | undefined) =>
      pom !== undefined && pom !== this &&
      (wanted === undefined || pom.text("artifactId") === wanted);
    const named = this.#pomAt(this.text("parent", "relativePath") || "..");
    if (isParent(named)) return named;
    // Maven also finds a parent among the modules that it is building.
    return this.#manifests.upwards(dirName(this.manifest.directory), [POM_FILE])
      .map((above) => Pom.of(above, this.#manifests))
      .flatMap((above) => [above, ...above.modules()]).find(isParent);
  }

  /** This pom, then its parents, nearest first. */
  lineage(): Pom[] {
    if (this.#lineage) return this.#lineage;
    const poms: Pom[] = [this];
    for (let next = this.parent(); next && !poms.includes(next); next = next.parent()) {
      poms.push(next);
    }
    return this.#lineage = poms;
  }

  /** Fills in the properties that the poms define. Others stay as they are. */
  expand(text: string): string {
    return text.replace(REFERENCE, (reference, name: string) => {
      if (name.endsWith("parent.groupId")) return this.text("parent", "groupId") ?? reference;
      const isGroup = /^(project\.)?groupId$/.test(name);
      if (!isGroup) return this.property(name)?.version ?? reference;
      const own = this.text("groupId");
      const isInherited = own === undefined || own.includes("parent.groupId");
      return (isInherited ? this.text("parent", "groupId") : own) ?? reference;
    });
  }

  /** Where a property gets its value. The command line overrules the poms. */
  property(name: string): PomPlace | undefined {
    const path = ["project", "properties", name];
    return this.#commandLineProperty(name) ??
      this.lineage().find(({ manifest }) => manifest.has(...path))?.placeAt(path);
  }

  /** Where its version is written. Undefined if it is inherited from outside the repository. */
  versionPlace(): PomPlace | undefined {
    for (const pom of this.lineage()) {
      const own = pom.text("version");
      const inherits = own === undefined || FROM_PARENT_VERSION.test(own);
      if (!inherits) return this.follow(pom.placeAt(["project", "version"]));
      // It builds on an earlier release of its parent, and has that version.
      const asked = pom.text("parent", "version");
      const parent = pom.parent();
      const offered = parent?.text("version") ?? parent?.text("parent", "version");
      if (asked !== undefined && asked !== offered && !referenceIn(asked)) return undefined;
    }
  }

  /** Follows `${name}` to the place that holds the text. Undefined for the project's own version. */
  follow(start: PomPlace): PomPlace | undefined {
    const seen = new Set<string>();
    let place = start;
    for (let name = referenceIn(place.version); name; name = referenceIn(place.version)) {
      if (OWN_VERSION.test(name) || PARENT_VERSION.test(name)) return undefined;
      const next = seen.has(name) ? undefined : this.property(name);
      if (!next) break;
      seen.add(name);
      place = next;
    }
    return place;
  }

  placeAt(path: KeyPath): PomPlace {
    const { manifest } = this;
    const [file, key] = [manifest.file.name, formatKeyPath(path)];
    return { manifest, path, file, key, version: manifest.string(...path) };
  }

  #commandLineProperty(name: string): PomPlace | undefined {
    const [config] = this.#manifests.upwards(this.manifest.directory, [".mvn/maven.config"]);
    const pattern = String.raw`^[^#\n]*-D${escapeRegExp(name)}=([^\s"']+)`;
    if (!config || !new RegExp(pattern, "m").test(config.file.text)) return undefined;
    const top = this.#manifests.get(joinPath(config.directory, "..", POM_FILE));
    const key = `regex:${pattern}`;
    const version = readVersionText(config.file, key);
    return { manifest: top ?? this.manifest, file: config.file.name, key, version };
  }

  /** `relative` names a pom or its directory. */
  #pomAt(relative: string): Pom | undefined {
    const path = this.manifest.resolve(relative);
    const manifest = this.#manifests.get(path.endsWith(".xml") ? path : joinPath(path, POM_FILE));
    return manifest && Pom.of(manifest, this.#manifests);
  }
}

function referenceIn(text: string | undefined): string | undefined {
  return LEADING_REFERENCE.exec(text ?? "")?.[1];
}
