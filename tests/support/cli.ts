// The CLI as tests run it: bundled, as it is in the binary and the npm package, so it starts faster.
// The tests of permissions and of JSR run it from its source.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { DENO_CONFIG, ROOT } from "../../scripts/checkout.ts";

const BUNDLES = `${ROOT}dist/test-cli`;
const SOURCE_FOLDERS = ["container", "release", "schemas", "text", "npm/std"];
/** Longer than any run of the tests, so that no bundle is removed while it is in use. */
const KEEP_MS = 60 * 60 * 1000;

const RESIDENT = "tests/support/resident_main.ts";

let bundle: string | undefined;

/** Lazy imports need the permission to read the bundle. */
const USUAL_FLAGS = ["--allow-all", "--unstable-lazy-dynamic-imports"];

/** The command line that runs this checkout's CLI. The first use after an edit builds it. */
export function wharfCommand(flags = USUAL_FLAGS): string[] {
  return commandFor("cli.js", flags);
}

/** That command as a shell script, for a test whose HOME has no cache of compiled code. */
export function wharfScript(): string {
  const command = wharfCommand().join("' '");
  return `#!/bin/sh\nDENO_DIR="\${DENO_DIR:-${bundle}/cache}" exec '${command}' "$@"\n`;
}

/** The same code, in a program that serves many command lines. */
export function residentCommand(): string[] {
  return commandFor(RESIDENT.replace(/\.ts$/, ".js"), USUAL_FLAGS);
}

function commandFor(entry: string, flags: string[]): string[] {
  bundle ??= currentBundle();
  const deno = [Deno.execPath(), "run", "--quiet", "--no-config", "--no-lock"];
  return [...deno, ...flags, `${bundle}/${entry}`];
}

function currentBundle(): string {
  const directory = `${BUNDLES}/${sourceFingerprint()}`;
  if (!existsSync(directory)) {
    removeOldBundles();
    build(directory);
  }
  const now = new Date();
  Deno.utimeSync(directory, now, now);
  return directory;
}

function sourceFingerprint(): string {
  const modules = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(ROOT + folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => `${entry.parentPath}/${entry.name}`)
  );
  const hash = createHash("sha256").update(Deno.version.deno);
  const entries = ["deno.json", "cli.ts", RESIDENT].map((name) => ROOT + name);
  for (const file of [DENO_CONFIG, ...entries, ...modules.sort()]) {
    hash.update(file).update(Deno.readFileSync(file));
  }
  return hash.digest("hex").slice(0, 16);
}

/** Test files run side by side, so a bundle gets its name only when it is whole. */
function build(directory: string): void {
  const draft = Deno.makeTempDirSync({ dir: BUNDLES });
  const flags = ["--config", DENO_CONFIG, "--code-splitting", "--outdir", draft];
  const { success, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["bundle", ...flags, "cli.ts", RESIDENT],
    cwd: ROOT,
  }).outputSync();
  if (!success) throw new Error(`cannot bundle the CLI:\n${new TextDecoder().decode(stderr)}`);
  try {
    Deno.renameSync(draft, directory);
  } catch (error) {
    const anotherTestBuiltIt = existsSync(directory);
    if (!anotherTestBuiltIt) throw error;
  }
}

function removeOldBundles(): void {
  Deno.mkdirSync(BUNDLES, { recursive: true });
  for (const name of readdirSync(BUNDLES)) {
    const lastUse = statSync(`${BUNDLES}/${name}`, { throwIfNoEntry: false })?.mtimeMs;
    if (lastUse !== undefined && Date.now() - lastUse > KEEP_MS) {
      rmSync(`${BUNDLES}/${name}`, { recursive: true, force: true });
    }
  }
}
