// Files as past commits have them. Each is named COMMIT:PATH, with the path from the repository's top.

import { decodeLeniently } from "../../text/encoding.ts";
import { linesEndInLoneCr } from "../base/text.ts";
import { git, gitBytes } from "./run.ts";

/** Up to this many names, a second process costs more than reading some content twice. */
const FEW_NAMES = 16;

/** Reads as `readBlobs` does, and each name only once. Commits must be named by their ids. */
export class CommittedFiles {
  readonly #top: string;
  readonly #texts = new Map<string, string>();

  constructor(top: string) {
    this.#top = top;
  }

  async read(names: string[]): Promise<string[]> {
    const unread = [...new Set(names)].filter((name) => !this.#texts.has(name));
    const texts = await readBlobs(this.#top, unread);
    for (const [index, name] of unread.entries()) this.#texts.set(name, texts[index]!);
    return names.map((name) => this.#texts.get(name)!);
  }
}

/** The id of each file or directory, from one git process; undefined where there is no such path. */
export async function findObjects(top: string, names: string[]): Promise<(string | undefined)[]> {
  if (names.length === 0) return [];
  // Git takes one name a line, so a path with a line break is asked for as one that cannot exist.
  const input = names.map((name) => `${name.replaceAll("\n", "/.git/")}\n`).join("");
  const output = await git(top, ["cat-file", "--buffer", "--batch-check=%(objectname)"], { input });
  return output.split("\n", names.length).map((line) => /^[0-9a-f]+$/.exec(line)?.[0]);
}

/**
 * The text of each file as a checkout would write it, so after its smudge filter; "" where there is
 * no such file. Each is decoded as a file on disk is, except that the bytes of an old code page
 * become U+FFFD.
 */
export async function readBlobs(top: string, names: string[]): Promise<string[]> {
  // Git ends an object's name at white space. With ids, each distinct content is read only once.
  const needsIds = names.length > FEW_NAMES || names.some((name) => /\s/.test(name));
  const objects = needsIds ? await findObjects(top, names) : names;
  const requests = names.map((name, index) => {
    const path = name.slice(name.indexOf(":") + 1);
    return objects[index] === undefined ? "" : `${objects[index]} ${path}\n`;
  });
  const distinct = [...new Set(requests)].filter((request) => request !== "");
  if (distinct.length === 0) return names.map(() => "");
  const texts = (await readFiltered(top, distinct)).map(textOf);
  const byRequest = new Map(distinct.map((request, index) => [request, texts[index]!]));
  return requests.map((request) => byRequest.get(request) ?? "");
}

/** Each request is a line with an object and its path. A missing object has no bytes. */
async function readFiltered(top: string, requests: string[]): Promise<Uint8Array[]> {
  // The size that git prints is the one before the filter, so it does not tell where a text ends.
  // Each request is followed by one for a name that nothing has, and git's answer to that does.
  const marker = crypto.randomUUID();
  const [found, separator] = [`${marker}\n`, `${marker} missing\n`];
  const input = requests.map((request) => `${request}${marker}\n`).join("");
  const args = ["cat-file", "--buffer", "--filters", `--batch=${marker}`];
  const output = await gitBytes(top, args, new TextEncoder().encode(input));

  // One character for each byte, so that lengths in the text are lengths in the output.
  const answers = new TextDecoder("latin1").decode(output).split(separator, requests.length);
  let next = 0;
  return answers.map((answer) => {
    const content = output.subarray(next + found.length, next + answer.length - "\n".length);
    next += answer.length + separator.length;
    return answer.startsWith(found) ? content : new Uint8Array();
  });
}

function textOf(content: Uint8Array): string {
  const text = decodeLeniently(content);
  return linesEndInLoneCr(text) ? text.replaceAll("\r", "\n") : text;
}
