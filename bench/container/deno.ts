import { DENO_CONFIG } from "../../scripts/checkout.ts";

/** Runs a Deno subcommand on this process's route, and returns what it printed. */
export async function deno(subcommand: string, args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [subcommand, "--quiet", "--config", DENO_CONFIG, ...args],
    env: { NO_COLOR: "1" },
  }).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new Error(`deno ${subcommand} ${args.join(" ")} failed:\n${decoder.decode(stderr)}`);
}

/** Runs a script of this folder in a process of its own. */
export function script(name: string, args: string[], flags: string[] = []): Promise<string> {
  return deno("run", ["-A", ...flags, import.meta.resolve(`./${name}`), ...args]);
}
