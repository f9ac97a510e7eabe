import { git, splitLines } from "./run.ts";

export interface NewTag {
  name: string;
  message: string;
}

/** Creates annotated tags, all or none, with three git processes however many there are. */
export async function createTags(
  top: string,
  tags: NewTag[],
  { target, scratch }: { target: string; scratch: string },
): Promise<void> {
  const tagger = (await git(top, ["var", "GIT_COMMITTER_IDENT"])).trim();
  Deno.mkdirSync(scratch, { recursive: true });
  const files = tags.map(({ name, message }, index) => {
    const object = `object ${target}\ntype commit\ntag ${name}\ntagger ${tagger}\n\n${message}\n`;
    Deno.writeTextFileSync(`${scratch}/tag-${index}`, object);
    return `${scratch}/tag-${index}\n`;
  });
  const hashArgs = ["hash-object", "-t", "tag", "-w", "--no-filters", "--stdin-paths"];
  const objects = splitLines(await git(top, hashArgs, { input: files.join("") }));
  await updateTags(
    top,
    tags.map(({ name }, index) => `create refs/tags/${name}\0${objects[index]}\0`),
  );
}

export async function createSignedTag(
  top: string,
  { name, message }: NewTag,
  { target, signal }: { target: string; signal: AbortSignal },
): Promise<void> {
  // By default git drops each line that starts with core.commentChar, which may be any character.
  const flags = ["--sign", "--cleanup=whitespace", `--message=${message}`];
  await git(top, ["tag", ...flags, "--", name, target], { signal });
}

export async function deleteTags(top: string, names: string[]): Promise<void> {
  await updateTags(top, names.map((name) => `delete refs/tags/${name}\0\0`));
}

async function updateTags(top: string, commands: string[]): Promise<void> {
  if (commands.length > 0) {
    await git(top, ["update-ref", "-z", "--stdin"], { input: commands.join("") });
  }
}

/** The lines of each tag's message; for a lightweight tag, of its commit's. */
export async function readTagMessages(top: string): Promise<Map<string, string[]>> {
  const format = "--format=%(refname:strip=2)%0a%(contents)%00";
  const entries = (await git(top, ["for-each-ref", format, "refs/tags"])).split("\0").map(
    splitLines,
  );
  return new Map(
    entries.filter((lines) => lines.length > 0).map(([name, ...lines]) => [name!, lines]),
  );
}
