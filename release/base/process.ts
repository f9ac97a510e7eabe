import { environmentFor } from "./git_variables.ts";

export interface ProcessOptions {
  cwd: string;
  /** Added to what is inherited, which is all but the variables that git gives its hooks. */
  env?: Record<string, string>;
  input?: string;
  /** Takes standard output as it arrives, in place of `stdout` in the result. */
  onOutput?: (chunk: string) => void;
  /** Stops the process. Only for one whose output is just for messages: see `LINGER_MS`. */
  signal?: AbortSignal;
}

interface StartOptions extends Pick<ProcessOptions, "cwd" | "env" | "signal"> {
  input?: Uint8Array;
}

export interface ProcessResult {
  code: number;
  stdout: string;
  stderr: string;
}

/** How long to wait for output after an exit. A hook may leave a daemon that holds its pipes. */
const LINGER_MS = 300;
/** As much as a pipe holds on Linux. */
const PIPE_BYTES = 64 * 1024;

/** Runs a program with no shell. Rejects only if it cannot be started. */
export async function runProcess(
  command: readonly string[],
  { cwd, env, input, onOutput, signal }: ProcessOptions,
): Promise<ProcessResult> {
  const bytes = input === undefined ? undefined : new TextEncoder().encode(input);
  if (!onOutput && !signal) return asText(await runForBytes(command, { cwd, env, input: bytes }));
  const { child, fed } = start(command, { cwd, env, input: bytes, signal });
  const [result] = await Promise.all([follow(child, { onOutput, signal }), fed]);
  return result;
}

/** As `runProcess`, for input and output that need not be UTF-8. */
export async function runForBytes(
  command: readonly string[],
  options: Omit<StartOptions, "signal">,
): Promise<Deno.CommandOutput> {
  const { child, fed } = start(command, options);
  // Deno reads the output natively, which costs far less than a stream's chunks.
  const [output] = await Promise.all([child.output(), fed]);
  return output;
}

export function asText({ code, stdout, stderr }: Deno.CommandOutput): ProcessResult {
  const decoder = newDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

function start(
  [program, ...args]: readonly string[],
  { cwd, env, input, signal }: StartOptions,
): { child: Deno.ChildProcess; fed?: Promise<void> } {
  const child = new Deno.Command(program!, {
    args,
    cwd,
    ...environmentFor(cwd, env),
    signal,
    stdin: input ? "piped" : "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  return { child, fed: input && feed(child.stdin, input) };
}

/** Reads the output as it arrives. */
async function follow(
  child: Deno.ChildProcess,
  { onOutput, signal }: Pick<ProcessOptions, "onOutput" | "signal">,
): Promise<ProcessResult> {
  const output = { stdout: "", stderr: "" };
  const stdout = child.stdout.getReader({ mode: "byob" });
  const stderr = child.stderr.getReader({ mode: "byob" });
  const drained = Promise.all([
    drain(stdout, onOutput ?? ((chunk) => output.stdout += chunk)),
    drain(stderr, (chunk) => output.stderr += chunk),
  ]);
  const { code } = await child.status;
  const stopReading = () => [stdout, stderr].forEach((reader) => reader.cancel());
  const timer = signal ? setTimeout(stopReading, LINGER_MS) : undefined;
  await drained;
  // Even with no timer, the call would make Deno load its modules for timers.
  if (timer !== undefined) clearTimeout(timer);
  return { code, ...output };
}

/** What a failed process printed, indented to follow a message. */
export function describeOutput({ stdout, stderr }: ProcessResult): string {
  const text = `${stdout.trimEnd()}\n${stderr.trimEnd()}`.trim().replaceAll("\r\n", "\n");
  return text === "" ? "" : `:\n${withoutCredentials(text).replace(/^/gm, "  ")}`;
}

/** A text whose URLs have no user and no password. */
export function withoutCredentials(text: string): string {
  return text.replace(/(\w:\/\/)[^\s/]*@/g, "$1");
}

/** One buffer serves every read. A new one for each would keep the garbage collector busy. */
async function drain(
  reader: ReadableStreamBYOBReader,
  take: (chunk: string) => void,
): Promise<void> {
  const decoder = newDecoder();
  let read = await reader.read(new Uint8Array(PIPE_BYTES));
  while (!read.done) {
    take(decoder.decode(read.value, { stream: true }));
    read = await reader.read(new Uint8Array(read.value.buffer));
  }
}

function newDecoder(): TextDecoder {
  return new TextDecoder("utf-8", { ignoreBOM: true });
}

async function feed(stdin: WritableStream<Uint8Array>, input: Uint8Array): Promise<void> {
  const writer = stdin.getWriter();
  try {
    await writer.write(input);
    await writer.close();
  } catch {
    // The process stopped reading; its exit code tells why.
  }
}
