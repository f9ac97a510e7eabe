// @ts-check
// Node takes about as long to start as `wharf check` takes to run. Where there is a shell, this
// gives the installed command a first line that goes straight to Deno. The package cannot ship that
// way: npm builds its Windows launchers from the shebang.

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { BUNDLE, DENO_ARGS, findDeno } from "./command.js";

const bin = fileURLToPath(new URL("wharf.js", import.meta.url));
const isCheckout = existsSync(new URL("../../cli.ts", import.meta.url));
const deno = process.platform === "win32" || isCheckout ? undefined : findDeno();

if (deno) {
  const text = readFileSync(bin, "utf8").replace(
    /^#!.*\bnode\n/,
    () => shellHeader(fromBin(deno)),
  );
  // A new file, since the old one may be a hard link into a package manager's store.
  writeFileSync(`${bin}.new`, text, { mode: 0o755 });
  renameSync(`${bin}.new`, bin);
}

/**
 * To Node, its second line is a string and a comment.
 *
 * @param {string} deno
 */
function shellHeader(deno) {
  const commands = [
    '":" //',
    'bin=$(readlink -f -- "$0" 2>/dev/null)',
    `[ -x ${deno} ] || exec node "$0" "$@"`,
    `DENO_NO_UPDATE_CHECK=1 exec ${deno} ${DENO_ARGS.join(" ")} ${fromBin(BUNDLE)} "$@"`,
  ];
  return `#!/bin/sh\n${commands.join("; ")}\n`;
}

/**
 * A shell word for a path, which stays right when node_modules is moved.
 *
 * @param {string} path
 */
function fromBin(path) {
  return `"\${bin%/*}"/'${relative(dirname(bin), path).replaceAll("'", "'\\''")}'`;
}
