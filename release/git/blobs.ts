import { git } from "./run.ts";

/** The text of each `COMMIT:PATH`, from one git process; "" where there is no such file. */
export async function readBlobs(top: string, names: string[]): Promise<string[]> {
  if (names.length === 0) return [];
  const marker = crypto.randomUUID();
  const output = await git(top, ["cat-file", `--batch=${marker}`], {
    input: `${names.join("\n")}\n`,
  });
  return output.split(new RegExp(`^(?:${marker}|[0-9a-f]{40,64}\\^?:.* missing)\\n`, "m")).slice(1);
}
