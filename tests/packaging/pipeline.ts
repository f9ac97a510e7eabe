// Reads CI files, and runs their steps in a clone like the one that a runner makes.

import { assert } from "@std/assert";
import { parse } from "@std/yaml/parse";
import { wharfScript } from "../support/cli.ts";
import type { MockForge } from "../support/forges/mod.ts";
import { IDENTITY, Repo, type Result, stdoutOf } from "../support/repo.ts";
import { runAction, runScript } from "./action.ts";
import { serveRelease } from "./downloads.ts";
import { readOurs } from "./support.ts";

/** The version of wharf that the recipes and the docs install. */
export const EXAMPLE_VERSION = "1.2.3";

/** Values are as written, with their `${{ … }}`. */
export interface Step {
  id?: string;
  if?: string;
  env?: Record<string, string>;
  /** Empty in a step that uses wharf's action. */
  script: string;
  /** What such a step gives the action. */
  inputs?: Record<string, string>;
}

/** The steps in a CI file, or in the part of it at `keys`, in order. */
export function stepsOf(file: string, ...keys: (string | number)[]): Step[] {
  let part = parse(readOurs(file));
  for (const key of keys) part = (part as Record<string, unknown>)[key];
  return stepsIn(part);
}

export function stepsIn(value: unknown): Step[] {
  if (typeof value !== "object" || value === null) return [];
  const { uses, with: inputs, run, bash, script, before_script, ...rest } = value as Record<
    string,
    never
  >;
  if (/^(OWNER\/wharf@|\.\/$)/.test(uses ?? "")) return [{ ...rest, script: "", inputs }];
  // GitLab has lists, whose items run in one shell.
  const lines = [run ?? bash ?? script ?? before_script].flat();
  if (typeof lines[0] === "string") return [{ ...rest, script: lines.join("\n") }];
  return Object.values(rest).flatMap(stepsIn);
}

/**
 * A full clone with no git identity, no wharf and no token. A server on loopback has wharf's release,
 * and a stand-in for make logs its calls.
 */
export class Runner extends Repo implements AsyncDisposable {
  /** The value of each expression. Steps add their outputs. */
  readonly context: Record<string, string> = { "github.event_name": "push" };
  readonly downloads: ReturnType<typeof serveRelease>;

  constructor(forge: MockForge, checkout: string[], version = EXAMPLE_VERSION) {
    super();
    this.fetchFrom(forge.bareRepository);
    this.git("checkout", "--quiet", ...checkout);
    const withoutIdentity = this.read(".git/config").replace(IDENTITY, "");
    this.write({ ".git/config": `${withoutIdentity}[user]\nuseConfigOnly = true\n` });
    this.write({ "../calls": "", "../path": `${this.parent}/bin\n` });
    this.script("../bin/make", `echo "make $*" >>'${this.parent}/calls'`);

    const program = wharfScript();
    this.downloads = serveRelease(version, () => program);
    this.downloads.files["install.sh"] = readOurs("install.sh");
    const ofForge = Object.entries(forge.env).filter(([name]) => !name.endsWith("_TOKEN"));
    this.env = {
      ...Object.fromEntries(ofForge.filter(([, value]) => value !== "")),
      HOME: this.parent,
      GIT_CONFIG_NOSYSTEM: "1",
      GITHUB_STEP_SUMMARY: `${this.parent}/summary.md`,
      AGENT_TEMPDIRECTORY: this.parent,
      WHARF_RELEASE: version,
      WHARF_DOWNLOAD_URL: this.downloads.url,
    };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.downloads[Symbol.asyncDispose]();
    this[Symbol.dispose]();
  }

  /** Returns what the steps printed. They must succeed. */
  async runSteps(steps: Step[]): Promise<string> {
    return stdoutOf(await this.trySteps(steps));
  }

  /** The code is that of the first step that failed. */
  async trySteps(steps: Step[]): Promise<Result> {
    const job = { code: 0, stdout: "", stderr: "" };
    for (const step of steps) {
      const runsAfterFailure = step.if === "${{ !cancelled() }}";
      if (!runsAfterFailure && (job.code !== 0 || !this.#holds(step.if))) continue;
      const { code, stdout, stderr, outputs } = await this.#run(step);
      job.code ||= code;
      job.stdout += stdout;
      job.stderr += stderr;
      for (const [name, value] of Object.entries(outputs)) {
        this.context[`steps.${step.id}.outputs.${name}`] = value;
      }
      const ofAzure = /^##vso\[task\.prependpath\](.*\n)/m.exec(stdout)?.[1];
      if (ofAzure) this.write({ "../path": ofAzure + this.read("../path") });
    }
    return job;
  }

  #run({ script, env = {}, inputs }: Step) {
    if (!inputs) return runScript(this, script, this.#filledIn(env));
    const given = Object.entries(this.#filledIn(inputs))
      .map(([name, value]) => [`inputs.${name}`, value]);
    return runAction(this, this.downloads.origin, {
      ...this.context,
      ...Object.fromEntries(given),
    });
  }

  #holds(condition: string | undefined): boolean {
    if (condition === undefined) return true;
    const [, expression, operator, value] = /^(\S+) (==|!=) '(.*)'$/.exec(condition)!;
    return (this.#valueOf(expression!) === value) === (operator === "==");
  }

  #filledIn(values: Record<string, string>): Record<string, string> {
    const fill = (text: string) =>
      text.replace(/\$\{\{ (.*?) \}\}/g, (_, expression) => this.#valueOf(expression));
    return Object.fromEntries(Object.entries(values).map(([name, text]) => [name, fill(text)]));
  }

  #valueOf(expression: string): string {
    assert(expression in this.context, `no value for ${expression}`);
    return this.context[expression]!;
  }
}

export const ON_MAIN = ["-B", "main", "origin/main"];
