// The one gate: format, lint, types, tests of the types, then the tests. Ends with their counts.

import { DENO_CONFIG, ROOT } from "./checkout.ts";

const config = ["--config", DENO_CONFIG];
const entryPoints = ["mod.ts", "container/http/mod.ts", "release/mod.ts", "cli.ts"];
// Named one by one: given a config elsewhere, `deno lint` would see only that config's directory.
const allCode = [...Deno.readDirSync(ROOT)]
  .filter(({ name, isDirectory }) =>
    isDirectory ? !/^(\.|node_modules|dist)/.test(name) : name.endsWith(".ts")
  )
  .map(({ name }) => name);
const report = await Deno.makeTempFile({ suffix: ".xml" });

const checks: Record<string, string[]> = {
  format: ["fmt", "--check"],
  lint: ["lint", ...config, ...allCode],
  types: ["check", ...config, ...entryPoints, "examples", "scripts"],
  "tests of the types": ["check", ...config, "tests/types"],
};

let failed = 0;
for (const [name, args] of Object.entries(checks)) {
  if (!await deno(name, args)) failed++;
}
const testFlags = ["-A", "--no-check", "--parallel", "--reporter=dot", `--junit-path=${report}`];
const testsPassed = await deno("tests", ["test", ...config, ...testFlags, "tests"]);

const cases = (await Deno.readTextFile(report)).split("<testcase ").slice(1);
await Deno.remove(report);
const skipped = cases.filter((xml) => xml.includes("<skipped")).length;
const broken = cases.filter((xml) => /<(failure|error)\b/.test(xml)).length;
// A test file that cannot load fails the run without failing a case.
failed += testsPassed ? broken : Math.max(broken, 1);

const passed = cases.length - skipped - broken;
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
Deno.exit(failed > 0 ? 1 : 0);

async function deno(name: string, args: string[]): Promise<boolean> {
  console.log(`== ${name}`);
  const child = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stdin: "null" }).spawn();
  const { success } = await child.status;
  if (!success) console.log(`== ${name}: FAILED`);
  return success;
}
