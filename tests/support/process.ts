// Runs a program to its end, and gives its output as text.

export interface Result {
  code: number;
  stdout: string;
  stderr: string;
}

export function run([program, ...args]: string[], options: Deno.CommandOptions = {}): Result {
  return asText(new Deno.Command(program!, { args, ...options }).outputSync());
}

/** For a program that calls a server in the test's own process. */
export async function runAsync(
  [program, ...args]: string[],
  options: Deno.CommandOptions = {},
): Promise<Result> {
  return asText(await new Deno.Command(program!, { args, ...options }).output());
}

function asText({ code, stdout, stderr }: Deno.CommandOutput): Result {
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}
