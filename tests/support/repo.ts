// Real git repositories in temporary directories, and the real CLI run in them.

import { assertEquals, assertNotMatch, assertStringIncludes } from "@std/assert";
import { ROOT } from "../../scripts/checkout.ts";
import { wharfCommand } from "./cli.ts";
import { commitAll } from "./git/commit.ts";
import { GitDirectory } from "./git/directory.ts";
import { copyRefs, everyTag, tracking } from "./git/history.ts";
import { applyChosenSetup } from "./git_setups.ts";
import { type Result, run } from "./process.ts";
import { type Call, inNewProcess, runWharf } from "./resident.ts";
import { describeTree, readTree, type Tree, writeTree } from "./tree.ts";

// Set for the whole process, so that the library's git is as isolated as the CLI's.
Deno.env.set("GIT_CONFIG_GLOBAL", "/dev/null");
Deno.env.set("GIT_CONFIG_NOSYSTEM", "1");
// Package managers are large programs that the tests start hundreds of times.
Deno.env.set("NODE_COMPILE_CACHE", `${ROOT}dist/test-node-cache`);

export const MAIN = "refs/heads/main";

const STACK_FRAME = /^\s+at .*:\d+/m;
export const IDENTITY = "[user]\nname = Test\nemail = test@example.com\n";
/** Otherwise each commit, fetch and push starts one more git process. */
const NO_UPKEEP = "[gc]\nauto = 0\n[maintenance]\nauto = false\n[receive]\nautogc = false\n";

/** What `git init` made, for each kind. Each later repository is a copy, which spares a process. */
const newGitDirectories = new Map<string, Tree>();

/** Null deletes a file. */
export type Files = Record<string, string | Uint8Array | null>;

export { type Result, run };

export function isInstalled(program: string): boolean {
  return run(["sh", "-c", 'command -v "$0"', program]).code === 0;
}

/** Its real path, with forward slashes. */
function makeTemporaryDirectory(): string {
  return Deno.realPathSync(Deno.makeTempDirSync({ prefix: "wharf-" })).replaceAll("\\", "/");
}

/** A directory that is removed at the end of a `using` block. */
export class Folder {
  /** Holds `path`, and whatever a test wants beside it. */
  readonly parent = makeTemporaryDirectory();
  readonly path = `${this.parent}/work`;
  /** Added to the environment of every command. */
  env: Record<string, string> = {};
  /** Where commands run, below `path`. */
  cwd = ".";

  constructor(files: Files = {}) {
    Deno.mkdirSync(this.path);
    this.write(files);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.parent, { recursive: true });
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      const path = `${this.path}/${name}`;
      Deno.mkdirSync(path.slice(0, path.lastIndexOf("/")), { recursive: true });
      if (content === null) Deno.removeSync(path, { recursive: true });
      else if (typeof content === "string") Deno.writeTextFileSync(path, content);
      else Deno.writeFileSync(path, content);
    }
  }

  /** Writes an executable shell script. */
  script(name: string, body: string): void {
    this.write({ [name]: `#!/bin/sh\n${body}\n` });
    if (Deno.build.os !== "windows") Deno.chmodSync(`${this.path}/${name}`, 0o755);
  }

  read(name: string): string {
    const keepingBom = new TextDecoder("utf-8", { ignoreBOM: true });
    return keepingBom.decode(Deno.readFileSync(`${this.path}/${name}`));
  }

  exists(name: string): boolean {
    try {
      Deno.lstatSync(`${this.path}/${name}`);
      return true;
    } catch {
      return false;
    }
  }

  run(...command: string[]): Result {
    return run(command, { cwd: `${this.path}/${this.cwd}`, env: this.env });
  }

  /** Runs a bash script, in which `wharf` is this checkout's. It must succeed. */
  shell(script: string): string {
    this.script("../bin/wharf", `exec '${wharfCommand().join("' '")}' "$@"`);
    // The folder is passed as $0. `pwd` spells it as this shell's PATH needs, on Windows too.
    const withWharfOnPath = `PATH="$(cd "$0" && pwd):$PATH"\n${script}`;
    const bash = ["bash", "-euo", "pipefail", "-c"];
    return stdoutOf(this.run(...bash, withWharfOnPath, `${this.parent}/bin`));
  }

  tryWharf(...args: string[]): Result {
    return runWharf(this.call(args));
  }

  /** For a command that will be sent a signal. */
  wharfInNewProcess(...args: string[]): Result {
    return inNewProcess(this.call(args));
  }

  /** A command line for wharf, with this folder's directory and variables. */
  call(args: string[]): Call {
    return { args, cwd: `${this.path}/${this.cwd}`, env: this.env };
  }

  /** Returns standard output. The command must succeed. */
  wharf(...args: string[]): string {
    return stdoutOf(this.tryWharf(...args));
  }

  json(...args: string[]) {
    return JSON.parse(this.wharf(...args, "--output", "json"));
  }

  /** The command must exit with 1 and no stack trace, and say each of the words. */
  fails(args: string[], ...words: string[]): string {
    const { code, stdout, stderr } = this.tryWharf(...args);
    assertEquals(code, 1, `exit code ${code}\n${stdout}${stderr}`);
    assertNotMatch(stderr, STACK_FRAME);
    for (const word of words) assertStringIncludes(stderr, word);
    return stderr;
  }
}

export class Repo extends Folder {
  #edits = 0;

  /** With files, they make the first commit. */
  constructor(files: Files = {}) {
    super();
    this.#init(`${this.path}/.git`);
    this.configure(IDENTITY + NO_UPKEEP);
    applyChosenSetup(this);
    if (Object.keys(files).length > 0) this.commit("chore: start", files);
  }

  #init(gitDirectory: string, ...args: string[]): void {
    // A variable such as GIT_DEFAULT_HASH changes what git makes.
    const kind = JSON.stringify([args.includes("--bare"), this.env]);
    const known = newGitDirectories.get(kind);
    if (known) return writeTree(gitDirectory, known);
    this.git("init", "--quiet", "--template=", "--initial-branch=main", ...args);
    newGitDirectories.set(kind, readTree(gitDirectory));
  }

  /** Adds lines to the repository's git config, with no process. */
  configure(lines: string): void {
    Deno.writeTextFileSync(`${this.path}/.git/config`, lines, { append: true });
  }

  /** As `git remote add origin PATH`. */
  setOrigin(path: string): void {
    this.configure(
      `[remote "origin"]\nurl = ${path}\nfetch = +refs/heads/*:refs/remotes/origin/*\n`,
    );
  }

  /** Makes a bare repository its origin, and fetches all the branches and tags there. */
  fetchFrom(remote: string): void {
    this.setOrigin(remote);
    const [ours, theirs] = [this.plain(), GitDirectory.ifPlain(remote, { passingHooks: true })];
    if (ours && theirs) {
      const branches = theirs.refsBelow("refs/heads/").map(tracking);
      copyRefs(theirs, ours, [...branches, ...everyTag(theirs)]);
    } else {
      this.git("fetch", "--quiet", "--tags", "origin");
    }
  }

  /** Its git directory, if a helper may read and write that in place of git. */
  plain(): GitDirectory | undefined {
    return GitDirectory.ifPlain(`${this.path}/.git`, { env: this.env });
  }

  /** Returns the trimmed output. */
  git(...args: string[]): string {
    return stdoutOf(run(["git", ...args], { cwd: this.path, env: this.env })).trimEnd();
  }

  /** Commits the given files; a name alone gets new content. Returns the commit's id. */
  commit(message: string, ...changes: (string | Files)[]): string {
    for (const change of changes) {
      this.write(typeof change === "string" ? { [change]: `edit ${++this.#edits}\n` } : change);
    }
    const plain = this.plain();
    if (!plain || !commitAll(plain, this.path, message)) {
      this.git("add", "--all");
      this.git("commit", "--quiet", "--allow-empty", "--cleanup=verbatim", "--message", message);
    }
    return this.head();
  }

  head(): string {
    return this.#headFromFiles() ?? this.git("rev-parse", "HEAD");
  }

  /** Spares a process in the usual case: HEAD names a branch that has a file of its own. */
  #headFromFiles(): string | undefined {
    try {
      const branch = this.read(".git/HEAD").replace("ref: ", "").trim();
      return /^[0-9a-f]{40,}$/m.exec(this.read(`.git/${branch}`))?.[0];
    } catch {
      return undefined;
    }
  }

  /** Lightweight tags on HEAD. */
  tag(...names: string[]): void {
    const head = this.#headFromFiles();
    for (const name of names) {
      const file = `.git/refs/tags/${name}`;
      // The file is all that git would write, unless the name may be taken.
      const isFree = !this.exists(file) && !this.exists(".git/packed-refs");
      if (head && isFree) this.write({ [file]: `${head}\n` });
      else this.git("tag", name);
    }
  }

  tags(): string[] {
    return this.plain()?.refsBelow("refs/tags/").map((name) => name.replace("refs/tags/", "")) ??
      this.git("tag", "--list").split("\n").filter(Boolean);
  }

  /** Each planned component's next version, from `wharf plan`. */
  next(...flags: string[]): Record<string, string> {
    const bumps: Record<string, { next_version: string }> = this.json("plan", ...flags).bumps;
    return Object.fromEntries(
      Object.entries(bumps).map(([name, bump]) => [name, bump.next_version]),
    );
  }

  release(...flags: string[]) {
    return this.json("bump", "--commit", "--tag", ...flags);
  }

  /** Adds a bare repository as origin, and pushes everything to it. Returns its path. */
  addRemote(): string {
    const remote = `${this.parent}/remote.git`;
    if (!this.exists("../remote.git")) this.#init(remote, "--bare", remote);
    Deno.writeTextFileSync(`${remote}/config`, NO_UPKEEP, { append: true });
    this.setOrigin(remote);
    const [ours, theirs] = [this.plain(), GitDirectory.ifPlain(remote)];
    if (ours && theirs) {
      copyRefs(ours, theirs, [[MAIN, MAIN], ...everyTag(ours)]);
      ours.setRef("refs/remotes/origin/main", ours.ref(MAIN)!);
      this.configure(`[branch "main"]\nremote = origin\nmerge = ${MAIN}\n`);
    } else {
      this.git("push", "--quiet", "--tags", "--set-upstream", "origin", "main");
    }
    return remote;
  }

  /** All that a failed release must leave as it was: refs, the index, and each file's bytes. */
  snapshot(): string {
    const script = "git show-ref --head; git symbolic-ref -q HEAD; exec git ls-files --stage";
    return stdoutOf(run(["sh", "-c", script], { cwd: this.path })) + describeTree(this.path);
  }
}

/** The standard output of a command that must have succeeded. */
export function stdoutOf({ code, stdout, stderr }: Result): string {
  assertEquals(code, 0, `exit code ${code}\n${stdout}${stderr}`);
  return stdout;
}
