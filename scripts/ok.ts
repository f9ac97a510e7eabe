// The one gate: format, lint, types, docs, then the examples and the tests. Ends with their counts.

import { readdirSync } from "node:fs";
import { DENO_CONFIG, ON_JSR, ROOT } from "./checkout.ts";
import { commit, createSampleRepository } from "../examples/sample_repository.ts";
import { succeeds } from "./run.ts";
import manifest from "../deno.json" with { type: "json" };

const config = ["--config", DENO_CONFIG];
const entryPoints = Object.values(manifest.exports);
// Named one by one: given a config elsewhere, `deno lint` would see only that config's directory.
const allCode = [...Deno.readDirSync(ROOT)]
  .filter(({ name, isDirectory }) =>
    isDirectory ? !/^(\.|node_modules|dist)/.test(name) : name.endsWith(".ts")
  )
  .map(({ name }) => name);
// Less the files that import the libraries that it is compared with, which would be downloaded.
const benchmarks = readdirSync(`${ROOT}bench`, { recursive: true, encoding: "utf8" })
  .map((name) => `bench/${name}`)
  .filter((file) => file.endsWith(".ts") && !Deno.readTextFileSync(ROOT + file).includes('"npm:'));

const checks: Record<string, string[]> = {
  format: ["fmt", "--check"],
  lint: ["lint", ...config, ...allCode],
  types: ["check", ...config, ...entryPoints, "examples", "scripts", "npm/bin", ...benchmarks],
  "tests of the types": ["check", ...config, "tests/types"],
  JSDoc: ["doc", "--lint", ...ON_JSR ? [] : ["--import-map", DENO_CONFIG], ...entryPoints],
};

const count = { passed: 0, failed: 0, skipped: 0 };
for (const [name, args] of Object.entries(checks)) {
  if (!await deno(name, args)) count.failed++;
}
await testExamples();
await test("tests", ["--no-check", "tests"]);

console.log(`${count.skipped} skipped`);
console.log(`${count.passed} passed, ${count.failed} failed`);
Deno.exit(count.failed > 0 ? 1 : 0);

/** The examples in JSDoc and in the README. Those of the planner read the repository that they are in. */
async function testExamples(): Promise<void> {
  const directory = createSampleRepository();
  const config = Deno.readTextFileSync(`${directory}/wharf.toml`).replace(
    "[project]",
    "$&\ndeprecation_window = 2",
  );
  commit(directory, "deprecate: `export()`", { "wharf.toml": config, "src/orders.py": "" });
  const documented = ["README.md", "mod.ts", "container", "release"].map((name) => ROOT + name);
  await test("examples", ["--doc", ...documented], directory);
  Deno.removeSync(directory, { recursive: true });
}

/** Adds a run of `deno test` to the counts. */
async function test(name: string, args: string[], cwd?: string): Promise<void> {
  const report = Deno.makeTempFileSync({ suffix: ".xml" });
  const flags = ["-A", "--parallel", "--reporter=dot", `--junit-path=${report}`];
  const success = await deno(name, ["test", ...config, ...flags, ...args], cwd);
  const cases = Deno.readTextFileSync(report).split("<testcase ").slice(1);
  Deno.removeSync(report);

  const skipped = cases.filter((xml) => xml.includes("<skipped"));
  const failed = cases.filter((xml) => /<(failure|error)\b/.test(xml)).length;
  for (const xml of skipped) console.log(`skipped: ${/name="([^"]*)"/.exec(xml)![1]}`);
  const ran = cases.length - skipped.length;
  count.skipped += skipped.length;
  count.passed += ran - failed;
  // A file that cannot load fails the run without failing a case.
  count.failed += success && ran > 0 ? failed : Math.max(failed, 1);
}

async function deno(name: string, args: string[], cwd?: string): Promise<boolean> {
  console.log(`== ${name}`);
  const success = await succeeds([Deno.execPath(), ...args], cwd);
  if (!success) console.log(`== ${name}: FAILED`);
  return success;
}
