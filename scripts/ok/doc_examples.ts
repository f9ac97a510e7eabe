// Checks and runs the examples in JSDoc and in the README. Each is a module, and one test file
// imports them all: `deno test --doc` would load wharf anew for each.

import { commit, createSampleRepository } from "../../examples/sample_repository.ts";
import { ROOT } from "../checkout.ts";
import { type Outcome, runTests } from "./part.ts";

interface Example {
  /** Its file and line. */
  place: string;
  code: string;
}

/** The first group is the margin of a JSDoc comment, if the block is in one. */
const BLOCK = /^( *\* |)```(?:ts|js|typescript|javascript)\b(.*)\n([^]*?)^\1```/gm;

/** Takes paths from the checkout's root. */
export async function runDocExamples(files: string[]): Promise<Outcome> {
  const directory = Deno.makeTempDirSync({ prefix: "wharf-examples-" });
  const tests = files.flatMap(examplesIn).map(({ place, code }) => {
    const module = `${place.replace(/\W/g, "_")}.ts`;
    Deno.writeTextFileSync(`${directory}/${module}`, code);
    return `Deno.test("${place}", async () => void await import("./${module}"));\n`;
  });
  Deno.writeTextFileSync(`${directory}/examples.ts`, tests.join(""));

  const repository = repositoryForExamples();
  try {
    return await runTests([`${directory}/examples.ts`], repository);
  } finally {
    for (const made of [directory, repository]) Deno.removeSync(made, { recursive: true });
  }
}

/** Takes a path from the checkout's root. */
export function examplesIn(file: string): Example[] {
  const text = Deno.readTextFileSync(ROOT + file);
  return [...text.matchAll(BLOCK)].flatMap(({ 1: margin, 2: flags, 3: lines, index }) => {
    if (/\bignore\b/.test(flags!)) return [];
    const place = `${file}:${text.slice(0, index).split("\n").length}`;
    const code = lines!.split("\n").map((line) => line.slice(margin!.length)).join("\n");
    return { place, code };
  });
}

/** The planner's examples read the repository that they run in. */
function repositoryForExamples(): string {
  const repository = createSampleRepository();
  const config = Deno.readTextFileSync(`${repository}/wharf.toml`)
    .replace("[project]", "[project]\ndeprecation_window = 2");
  commit(repository, "deprecate: `export()`", { "wharf.toml": config, "src/orders.py": "" });
  return repository;
}
