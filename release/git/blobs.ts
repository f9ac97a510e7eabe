// Files as past commits have them. Each is named COMMIT:PATH, with the path from the repository's top.

import { decodeLeniently } from "../../text/encoding.ts";
import { git, gitBytes } from "./run.ts";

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
 * become U+FFFD. It takes two git processes, and reads each distinct content once.
 */
export async function readBlobs(top: string, names: string[]): Promise<string[]> {
  const ids = await findObjects(top, names);
  const requests = names.map((name, index) => {
    const path = name.slice(name.indexOf(":") + 1);
    return ids[index] === undefined ? "" : `${ids[index]} ${path}\n`;
  });
  const distinct = [...new Set(requests)].filter((request) => request !== "");
  if (distinct.length === 0) return names.map(() => "");
  // The size that git prints is the one before the filter, so a marker sets the texts apart.
  const marker = crypto.randomUUID();
  const args = ["cat-file", "--buffer", "--filters", `--batch=${marker}`];
  const output = await gitBytes(top, args, new TextEncoder().encode(distinct.join("")));
  const texts = contentsIn(output, `${marker}\n`).map(textOf);
  const byRequest = new Map(distinct.map((request, index) => [request, texts[index]!]));
  return requests.map((request) => byRequest.get(request) ?? "");
}

/** What follows each header, without the line feed that git adds. */
function contentsIn(output: Uint8Array, header: string): Uint8Array[] {
  // One character for each byte, so that lengths in the text are lengths in the output.
  const parts = new TextDecoder("latin1").decode(output).split(header).slice(1);
  let end = 0;
  return parts.map(({ length }) => {
    const start = end + header.length;
    end = start + length;
    return output.subarray(start, end - 1);
  });
}

function textOf(content: Uint8Array): string {
  const text = decodeLeniently(content);
  const linesEndInLoneCr = !text.includes("\n");
  return linesEndInLoneCr ? text.replaceAll("\r", "\n") : text;
}
