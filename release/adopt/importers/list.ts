import { CHANGESETS } from "./changesets/mod.ts";
import { COCOGITTO } from "./cocogitto.ts";
import type { Importer } from "./importer.ts";
import { KNOPE } from "./knope.ts";
import { LERNA } from "./lerna.ts";
import { MELOS } from "./melos.ts";
import { JSCUTLERY_SEMVER } from "./nx/jscutlery.ts";
import { NX_RELEASE } from "./nx/release.ts";
import { RELEASE_PLEASE } from "./release_please/mod.ts";
import { RELEASE_PLZ } from "./release_plz.ts";
import { SEMANTIC_RELEASE } from "./semantic_release/mod.ts";

/**
 * Every importer. Where a repository has the configs of several tools, the first is read. So the
 * tools that are also used for other work than releases come last.
 */
export const IMPORTERS: readonly Importer[] = [
  RELEASE_PLEASE,
  RELEASE_PLZ,
  CHANGESETS,
  KNOPE,
  NX_RELEASE,
  JSCUTLERY_SEMVER,
  LERNA,
  MELOS,
  COCOGITTO,
  SEMANTIC_RELEASE,
];
