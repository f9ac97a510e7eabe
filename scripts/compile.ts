// Builds dist/wharf for this machine, or dist/wharf-TARGET for each target that is named.
//
// WHARF_COMPILE names a program to use in place of `deno compile`, with the same arguments, on a
// network where Deno cannot download its runtime.

import { rmSync } from "node:fs";
import { DENO_CONFIG } from "./checkout.ts";
import { runOrExit } from "./run.ts";

const BUNDLE = "dist/binary";

// A binary made of the source's hundreds of modules takes half as long again to start.
rmSync(BUNDLE, { recursive: true, force: true });
await runOrExit([
  Deno.execPath(),
  "bundle",
  "--quiet",
  "--config",
  DENO_CONFIG,
  "--platform=deno",
  "--code-splitting",
  "--outdir",
  BUNDLE,
  "cli.ts",
]);

const replacement = Deno.env.get("WHARF_COMPILE");
const compiler = replacement ? [replacement] : [Deno.execPath(), "compile"];
const compile = [
  ...compiler,
  // The bundle needs no import map, and has no types.
  "--no-config",
  "--no-lock",
  "--no-check",
  // A post_bump command can be any program, and a program can do anything.
  "--allow-all",
];

const builds = Deno.args.length === 0
  ? [["--output", "dist/wharf"]]
  : Deno.args.map((target) => ["--target", target, "--output", `dist/wharf-${target}`]);
for (const flags of builds) await runOrExit([...compile, ...flags, `${BUNDLE}/cli.js`]);
