// Reads CI files, and runs their scripts in a clone like the one that a runner makes.

import { assert } from "@std/assert";
import { parse } from "@std/yaml/parse";
import { Repo } from "../support/repo.ts";
import { readOurs } from "./support.ts";

export interface Step {
  script: string;
  /** As written, with its `${{ … }}`. */
  env: Record<string, string>;
}

/** The scripts in a CI file, or in the part of it at `keys`, in order. */
export function stepsOf(file: string, ...keys: (string | number)[]): Step[] {
  let part = parse(readOurs(file));
  for (const key of keys) part = (part as Record<string, unknown>)[key];
  return stepsIn(part);
}

function stepsIn(value: unknown): Step[] {
  if (typeof value !== "object" || value === null) return [];
  const { env = {} } = value as Partial<Step>;
  return Object.entries(value).flatMap(([key, child]) =>
    /^(run|bash|script|before_script)$/.test(key)
      ? [child].flat().filter((script) => typeof script === "string").map((script) => ({
        script,
        env,
      }))
      : stepsIn(child)
  );
}

/** A full clone with no git identity, and with stand-ins that log their calls for make and gh. */
export class Runner extends Repo {
  constructor(remote: string, ...checkout: string[]) {
    super();
    this.git("config", "--remove-section", "user");
    this.git("config", "user.useConfigOnly", "true");
    this.git("remote", "add", "origin", remote);
    this.git("fetch", "--quiet", "--tags", "origin");
    this.git("checkout", "--quiet", ...checkout);
    this.write({ "../calls": "", "../output": "" });
    this.script("../bin/make", `echo "make $*" >>'${this.parent}/calls'`);
    this.script("../bin/gh", `{ echo "gh $*"; cat; } >>'${this.parent}/calls'`);
    // `deno task wharf …` is the only use that a step which is run here has for Deno.
    this.script("../bin/deno", 'shift; exec "$@"');
    this.env = {
      GITHUB_OUTPUT: `${this.parent}/output`,
      GITHUB_STEP_SUMMARY: `${this.parent}/summary.md`,
      AGENT_TEMPDIRECTORY: this.parent,
    };
  }

  /** Runs the steps, less those that install. `context` has the value of each expression. */
  runSteps(steps: Step[], context: Record<string, string> = {}): string {
    const evaluate = (_: string, expression: string) => {
      assert(expression in context, `no value for ${expression}`);
      return context[expression]!;
    };
    return steps.filter(({ script }) => !/\binstall --global\b/.test(script)).map(
      ({ script, env }) => {
        for (const [name, text] of Object.entries(env)) {
          this.env[name] = text.replace(/\$\{\{ (.*?) \}\}/g, evaluate);
        }
        return this.shell(`exec </dev/null\n${script}`);
      },
    ).join("");
  }
}
