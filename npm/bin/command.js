// @ts-check
// How the npm package runs its bundle.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

export const BUNDLE = fileURLToPath(new URL("../../dist/npm/cli.js", import.meta.url));

/** The caller's own deno.json and lock file have nothing to do with the bundle. */
export const DENO_ARGS = [
  "run",
  "--quiet",
  "--allow-all",
  "--no-config",
  "--no-lock",
  // Spares reading the commands that do not run.
  "--unstable-lazy-dynamic-imports",
];

/**
 * The `deno` package's executable. That package is optional, and not made for every platform.
 *
 * @returns {string | undefined}
 */
export function findDeno() {
  try {
    return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
  } catch {
    return undefined;
  }
}
