// Where this checkout is and which route it runs on, for scripts, tests and benchmarks.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout's directory, with a final separator. */
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** The Deno config that a child `deno` needs to run on the same route as this process. */
export const DENO_CONFIG: string = Deno.env.get("WHARF_DENO_CONFIG") ?? `${ROOT}deno.json`;

/** Whether that config is the published one, which takes `@std` from JSR. */
export const ON_JSR: boolean = resolve(DENO_CONFIG) === resolve(ROOT, "deno.json");

/** The command line that runs this checkout's CLI on the same route. */
export const WHARF: string[] = [
  Deno.execPath(),
  "run",
  "--quiet",
  "-A",
  "--unstable-lazy-dynamic-imports",
  "--config",
  DENO_CONFIG,
  `${ROOT}cli.ts`,
];
