// Commits, made with no process in a plain repository.

import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { listFiles } from "../tree.ts";
import type { GitDirectory } from "./directory.ts";
import { encodeIndex, type IndexEntry, isPlainIndex } from "./index_file.ts";

export interface Commit {
  tree: string;
  parents: string[];
  /** `Name <address>` */
  author: string;
  message: string;
}

const MODE = { file: 0o100644, executable: 0o100755, link: 0o120000, directory: 0o40000 };
const OWNER_MAY_RUN = 0o100;
const NO_COMMIT = "0".repeat(40);
/** `.gitignore`, `.gitattributes`, `.gitmodules`, another repository, or a name that is not UTF-8. */
const NEEDS_GIT = /(^|\/)\.git(ignore|attributes|modules)?($|\/)|\uFFFD/i;

/** As `git add --all` and `git commit --allow-empty`. False, with nothing done, if it takes git. */
export function commitAll(git: GitDirectory, workTree: string, message: string): boolean {
  const branch = git.currentBranch();
  const paths = listFiles(workTree, { except: ".git" });
  const index = `${git.path}/index`;
  if (!branch || message.trim() === "" || paths.some((path) => NEEDS_GIT.test(path))) return false;
  if (existsSync(index) && !isPlainIndex(Deno.readFileSync(index))) return false;

  const entries = paths.sort(byBytes).map((path) => addFile(git, workTree, path));
  git.write("index", encodeIndex(entries));
  const parent = git.ref(branch);
  const author = identityIn(git.config);
  const tree = writeTree(git, entries);
  const id = writeCommit(git, { tree, parents: parent ? [parent] : [], author, message });
  git.setRef(branch, id);

  git.write("COMMIT_EDITMSG", withLineEnd(message));
  const logLine = `${parent ?? NO_COMMIT} ${id} ${signed(author)}\tcommit\n`;
  for (const name of ["HEAD", branch]) git.write(`logs/${name}`, logLine, { append: true });
  return true;
}

/** Returns its id. */
export function writeCommit(git: GitDirectory, { tree, parents, author, message }: Commit): string {
  const signature = signed(author);
  const headers = [
    `tree ${tree}`,
    ...parents.map((parent) => `parent ${parent}`),
    `author ${signature}`,
    `committer ${signature}`,
  ];
  return git.writeObject("commit", Buffer.from(`${headers.join("\n")}\n\n${withLineEnd(message)}`));
}

function addFile(git: GitDirectory, workTree: string, path: string): IndexEntry {
  const file = `${workTree}/${path}`;
  const info = Deno.lstatSync(file);
  const content = info.isSymlink ? Buffer.from(Deno.readLinkSync(file)) : Deno.readFileSync(file);
  return { path, info, mode: modeOf(info), id: git.writeObject("blob", content) };
}

function modeOf({ isSymlink, mode }: Deno.FileInfo): number {
  if (isSymlink) return MODE.link;
  return mode! & OWNER_MAY_RUN ? MODE.executable : MODE.file;
}

/** `directory` is "" or ends with a slash. A tree has its entries in the order of the index. */
function writeTree(git: GitDirectory, entries: IndexEntry[], directory = ""): string {
  const byName = Map.groupBy(entries, ({ path }) => path.slice(directory.length).split("/")[0]!);
  const records = [...byName].flatMap(([name, below]) => {
    const isFile = below[0]!.path === directory + name;
    const { mode, id } = isFile
      ? below[0]!
      : { mode: MODE.directory, id: writeTree(git, below, `${directory}${name}/`) };
    return [Buffer.from(`${mode.toString(8)} ${name}\0`), Buffer.from(id, "hex")];
  });
  return git.writeObject("tree", Buffer.concat(records));
}

function identityIn(config: string): string {
  const last = (key: string) => [...config.matchAll(new RegExp(`${key} = (.+)`, "g"))].at(-1)![1];
  return `${last("name")} <${last("email")}>`;
}

function signed(author: string): string {
  return `${author} ${Math.floor(Date.now() / 1000)} +0000`;
}

function withLineEnd(message: string): string {
  return message.endsWith("\n") ? message : `${message}\n`;
}

function byBytes(one: string, other: string): number {
  return Buffer.compare(Buffer.from(one), Buffer.from(other));
}
