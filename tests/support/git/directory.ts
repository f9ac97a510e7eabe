// A git directory, read and written with no process. A git process costs more than all the rest of
// most helpers, and it takes two to commit and seven to push.
//
// This is only for setting a scene, and only in a repository that is plain: one in which git would
// do nothing but write these same files. In any other, the helpers run git, as they do everywhere
// with WHARF_TEST_NEW_PROCESSES=1.

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { listFiles } from "../tree.ts";

export type ObjectType = "blob" | "tree" | "commit" | "tag";

/** Hooks, attributes, a merge in progress and packed refs each add a name that is not here. */
const PLAIN_ENTRY =
  /^(config|index|logs|objects|refs|wharf|worktrees|COMMIT_EDITMSG|(ORIG_|FETCH_)?HEAD)$/;
const PLAIN_SETTINGS = [
  /^\[(core|user|gc|maintenance|receive|remote "origin"|branch "[^"]+")\]$/,
  /^(repositoryformatversion = 0|filemode = true|bare = \w+|logallrefupdates = true)$/,
  /^(name|email) = [\w@.]+$/,
  /^(auto|autogc|url|pushurl|remote|merge) = /,
  /^fetch = \+refs\/heads\/\*:refs\/remotes\/origin\/\*$/,
];
const HARMLESS_VARIABLE =
  /^GIT_(CONFIG_NOSYSTEM|EDITOR|PAGER|SSL_\w+|TRACE\w*)=|^GIT_CONFIG_GLOBAL=\/dev\/null$/;

export class GitDirectory {
  private constructor(readonly path: string, readonly config: string) {}

  /**
   * Undefined unless it is plain. `env` has the variables that git would get besides our own.
   * `passingHooks` is for work that no hook is meant to see.
   */
  static ifPlain(path: string, { env = {}, passingHooks = false } = {}): GitDirectory | undefined {
    const config = readIfThere(`${path}/config`);
    if (config === undefined || !hasPlainSettings(config) || !isPlainEnvironment(env)) return;
    const hasPlainEntries = namesIn(path).every((name) =>
      PLAIN_ENTRY.test(name) || (passingHooks && name === "hooks")
    );
    const isAllLoose = ["pack", "info"].every((it) =>
      namesIn(`${path}/objects/${it}`).length === 0
    );
    const replacesObjects = existsSync(`${path}/refs/replace`);
    if (hasPlainEntries && isAllLoose && !replacesObjects) return new GitDirectory(path, config);
  }

  /** The full name of the branch that HEAD names. */
  currentBranch(): string | undefined {
    return /^ref: (.+)/.exec(Deno.readTextFileSync(`${this.path}/HEAD`))?.[1];
  }

  /** Takes a full name. A symbolic ref has no id of its own. */
  ref(name: string): string | undefined {
    return /^[0-9a-f]{40}$/m.exec(readIfThere(`${this.path}/${name}`) ?? "")?.[0];
  }

  /** Full names, sorted. `prefix` ends with a slash. */
  refsBelow(prefix: string): string[] {
    return listFiles(`${this.path}/${prefix}`).map((name) => prefix + name).sort();
  }

  setRef(name: string, id: string): void {
    this.write(name, `${id}\n`);
  }

  has(id: string): boolean {
    return existsSync(`${this.path}/${fileOf(id)}`);
  }

  readObject(id: string): { type: ObjectType; content: Buffer } {
    const object = inflateSync(Deno.readFileSync(`${this.path}/${fileOf(id)}`));
    const type = object.toString("latin1", 0, object.indexOf(" ")) as ObjectType;
    return { type, content: object.subarray(object.indexOf(0) + 1) };
  }

  /** Returns its id. */
  writeObject(type: ObjectType, content: Uint8Array): string {
    const object = Buffer.concat([Buffer.from(`${type} ${content.length}\0`), content]);
    const id = createHash("sha1").update(object).digest("hex");
    if (!this.has(id)) this.write(fileOf(id), deflateSync(object, { level: 1 }));
    return id;
  }

  copyObject(id: string, source: GitDirectory): void {
    this.write(fileOf(id), Deno.readFileSync(`${source.path}/${fileOf(id)}`));
  }

  write(name: string, content: string | Uint8Array, options: Deno.WriteFileOptions = {}): void {
    const path = `${this.path}/${name}`;
    Deno.mkdirSync(path.slice(0, path.lastIndexOf("/")), { recursive: true });
    Deno.writeFileSync(path, typeof content === "string" ? Buffer.from(content) : content, options);
  }
}

function fileOf(id: string): string {
  return `objects/${id.slice(0, 2)}/${id.slice(2)}`;
}

function hasPlainSettings(config: string): boolean {
  const lines = config.split("\n").map((line) => line.trim()).filter(Boolean);
  return lines.every((line) => PLAIN_SETTINGS.some((setting) => setting.test(line)));
}

function isPlainEnvironment(added: Record<string, string>): boolean {
  if (Deno.env.get("WHARF_TEST_NEW_PROCESSES")) return false;
  return Object.entries({ ...Deno.env.toObject(), ...added })
    .filter(([name]) => name.startsWith("GIT_"))
    .every(([name, value]) => HARMLESS_VARIABLE.test(`${name}=${value}`));
}

function namesIn(directory: string): string[] {
  return existsSync(directory) ? [...Deno.readDirSync(directory)].map(({ name }) => name) : [];
}

function readIfThere(file: string): string | undefined {
  try {
    return Deno.readTextFileSync(file);
  } catch {
    return undefined;
  }
}
