import type { Tree } from "../../ecosystems/common/tree.ts";
import type { FoundIn } from "../../ecosystems/ecosystem.ts";
import type { Proposal } from "../candidate.ts";

/** Reads the config of one other release tool. */
export interface Importer {
  /** The tool's name, as `wharf init --from` takes it. */
  tool: string;
  /**
   * Undefined where the repository does not use the tool. `packages` is what the ecosystems found;
   * each one that the result neither holds nor leaves out is listed as unknown to the tool.
   *
   * @throws {ReleaseError} If the tool's config is there and cannot be read.
   */
  read(tree: Tree, packages: readonly FoundIn[]): Imported | undefined;
}

/** A setting that the importer leaves unset is inferred from the repository. */
export interface Imported extends Proposal {
  /** The file that the config was read from. */
  file: string;
  /** Whether a package with no tag is first released at the version that its file has. */
  firstReleaseKeepsVersion?: boolean;
  /** Whether the tool has no setting for its tags, so that a repository may make them itself. */
  tagsMayDiffer?: boolean;
  /** Whether this config may be there though the tool makes no releases. */
  mayBeUnused?: boolean;
  /** Whether a version that its file has and no tag names is spent, as after a failed release. */
  goesOnFromFiles?: boolean;
  /** Whether a person names each version, so that only past releases can show the rules. */
  sizesAreChosen?: boolean;
  /** For a tool with no list of packages. They are inferred, and this then adds its settings. */
  amendInferred?(): void;
  /** What wharf cannot do as the tool does. Each names the key, and says what happens now. */
  notCarried: string[];
}

/** An import with nothing in it yet. */
export function emptyImport(file: string): Imported {
  return { file, components: [], project: {}, fixed: [], linked: [], leftOut: [], notCarried: [] };
}
