import type { VersionFile } from "../config/types.ts";
import type { VersionScheme } from "../version/version.ts";

/** The ecosystems that discovery knows, by the names that `skip` takes. */
export type EcosystemName =
  | "python"
  | "cargo"
  | "gradle"
  | "go"
  | "helm"
  | "node"
  | "debian"
  | "deno";

/** Options for `discover`. */
export interface DiscoverOptions {
  /** The names of ecosystems to leave out. */
  skip?: readonly string[];
}

/** What a directory's manifests suggest as a config. Keys are spelled as in the config file. */
export interface Discovery {
  /** The components, in the config's order. Empty when nothing was found. */
  components: DiscoveredComponent[];
  /** Groups of components that share one version key. */
  fixed: string[][];
  /** Whether a manifest depends on a package that a component releases. */
  sync_dependencies: boolean;
  /** `all` when components in one directory are built from the same files. */
  overlap_policy: "error" | "all";
  /** What was left out and why, and what deserves a look. */
  warnings: string[];
}

/** A component that a manifest stands for. Its paths are relative to the directory searched. */
export interface DiscoveredComponent {
  /** A valid and unique component name. */
  name: string;
  /** The ecosystem of its manifest. */
  ecosystem: EcosystemName;
  /** The file that it was found by. */
  manifest: string;
  /** The patterns of the files that it owns. */
  paths: string[];
  /** The directories of the components inside it. */
  exclude_paths: string[];
  /** Where its version is written. */
  bump_files: VersionFile[];
  /** Copies of its version in other components' files. */
  mirrors: VersionFile[];
  /** Its Debian changelogs. */
  writers: { type: "debian-changelog"; file: string; package?: string; epoch?: number }[];
  /** Its Markdown changelog. */
  changelog: string | null;
  /** How its pre-releases are written. */
  version_scheme: VersionScheme;
}

/** A component as `wharf init --detect --output json` prints it. */
export type DetectedComponent = Pick<
  DiscoveredComponent,
  "paths" | "bump_files" | "mirrors" | "writers" | "changelog"
>;
