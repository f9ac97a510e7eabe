// Deno gives each test file a runtime of its own, which loads the planner and starts the CLI anew.
// That takes longer than most files' tests do, so the planner's files are run several to a module.

import { pathToFileURL } from "node:url";
import { ROOT } from "../checkout.ts";
import { type Outcome, runTests } from "./part.ts";

const PLANNER_TEST = /^tests\/(release|packaging)\//;
/** Half of the cores, since other parts run at the same time. */
const GROUP_COUNT = Math.ceil(navigator.hardwareConcurrency / 2);

/** Takes paths from the checkout's root. */
export async function runTestFiles(files: string[]): Promise<Outcome> {
  const sharing = files.filter(canShareRuntime);
  const alone = files.filter((file) => !sharing.includes(file));
  const groups = Map.groupBy(sharing, (_, index) => index % GROUP_COUNT);

  const directory = Deno.makeTempDirSync({ prefix: "wharf-groups-" });
  try {
    const modules = [...groups].map(([number, group]) => {
      const module = `${directory}/group_${number}.ts`;
      Deno.writeTextFileSync(module, group.map(importOf).join(""));
      return module;
    });
    return await runTests(["--no-check", ...modules, ...alone]);
  } finally {
    Deno.removeSync(directory, { recursive: true });
  }
}

function canShareRuntime(file: string): boolean {
  // A snapshot is found by the name of the module that Deno was given.
  const hasSnapshots = Deno.readTextFileSync(ROOT + file).includes("@std/testing/snapshot");
  return PLANNER_TEST.test(file) && !hasSnapshots;
}

function importOf(file: string): string {
  return `import ${JSON.stringify(pathToFileURL(ROOT + file))};\n`;
}
