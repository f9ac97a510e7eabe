// The parts of the gate. They are found by looking at the checkout, so a new folder needs no line here.

import { dirname } from "node:path";
import manifest from "../../deno.json" with { type: "json" };
import { DENO_CONFIG, ON_JSR, ROOT } from "../checkout.ts";
import { runDocExamples } from "./doc_examples.ts";
import { type Part, runCheck } from "./part.ts";
import { runTestFiles } from "./test_files.ts";

const NOT_OURS = /^(\..*|node_modules|dist)$/;
/** Started before the other tests, so that the run does not end with one of them alone. */
const SLOW_FOLDERS = ["tests/release/ship", "tests/packaging", "tests/release/apply"];

const MODULES = filesBelow("").filter((file) => /\.m?[jt]s$/.test(file)).sort();
const TEST_FILES = MODULES.filter((file) => /[/_.]test\.m?[jt]s$/.test(file));

/** In the order in which they start. */
export function allParts(): Part[] {
  const entryPoints = Object.values(manifest.exports);
  const importMap = ON_JSR ? [] : ["--import-map", DENO_CONFIG];
  const typeTests = MODULES.filter((file) => file.startsWith("tests/types/"));
  return [
    { name: "format", run: () => runCheck(["fmt", "--check"]) },
    // Given a config elsewhere and no files, `deno lint` would see only that config's directory.
    checkOfFiles("lint", ["lint", "--config", DENO_CONFIG], MODULES),
    checkOfFiles("types", ["check", "--config", DENO_CONFIG], MODULES.filter(isTypeChecked)),
    checkOfFiles("tests/types", ["check", "--config", DENO_CONFIG], typeTests),
    checkOfFiles("JSDoc", ["doc", "--lint", ...importMap], entryPoints),
    {
      name: "JSDoc examples",
      run: () => runDocExamples(["README.md", ...MODULES.filter(isSource)]),
    },
    ...testFolders(),
  ];
}

function checkOfFiles(name: string, command: string[], files: string[]): Part {
  const subject = files.length === 1 ? "1 file" : `${files.length} files`;
  return { name, run: () => runCheck([...command, ...files], subject) };
}

function isSource(file: string): boolean {
  return !file.startsWith("tests/") && !TEST_FILES.includes(file);
}

function isTypeChecked(file: string): boolean {
  if (file.startsWith("tests/")) return false;
  // The stand-ins import libraries that the JSR route does not have.
  if (file.startsWith("npm/")) return file.startsWith("npm/bin/");
  if (!file.endsWith(".ts")) return false;
  // The libraries that a benchmark compares wharf with would be downloaded.
  const importsRival = file.startsWith("bench/") &&
    Deno.readTextFileSync(ROOT + file).includes('"npm:');
  return !importsRival;
}

function testFolders(): Part[] {
  const filesByFolder = Map.groupBy(TEST_FILES, dirname);
  const slowFirst = new Set([...SLOW_FOLDERS, ...filesByFolder.keys()]);
  return [...slowFirst].map((name) => {
    const files = filesByFolder.get(name);
    if (!files) throw new Error(`SLOW_FOLDERS names ${name}, which has no tests`);
    return { name, run: () => runTestFiles(files) };
  });
}

/** Paths from the checkout's root. `folder` is "" or ends with a slash. */
function filesBelow(folder: string): string[] {
  return [...Deno.readDirSync(ROOT + folder)]
    .filter(({ name }) => !NOT_OURS.test(name))
    .flatMap(({ name, isDirectory }) =>
      isDirectory ? filesBelow(`${folder}${name}/`) : [folder + name]
    );
}
