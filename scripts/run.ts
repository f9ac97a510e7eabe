import { ROOT } from "./checkout.ts";

/** Runs a program in the checkout, on this terminal. Returns whether it succeeded. */
export async function succeeds([program, ...args]: string[], cwd: string = ROOT): Promise<boolean> {
  const child = new Deno.Command(program!, { args, cwd, stdin: "null" })
    .spawn();
  return (await child.status).success;
}

/** As `succeeds`, but a failure, which the program has explained, ends this process. */
export async function runOrExit(command: string[]): Promise<void> {
  if (!await succeeds(command)) Deno.exit(1);
}
