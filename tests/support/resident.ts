// Starting Deno and loading wharf cost more than most commands do. So each test file keeps one
// process that has the CLI loaded, and hands it command lines through two named pipes.
//
// WHARF_TEST_NEW_PROCESSES=1 starts the real program for every command instead. So does any test of
// signals, terminals, permissions or packaging.

import { residentCommand, wharfCommand } from "./cli.ts";
import { type Result, run, runAsync } from "./process.ts";

export interface Call {
  args: string[];
  cwd: string;
  /** Added to this process's environment. */
  env: Record<string, string>;
}

const IS_WANTED = Deno.build.os !== "windows" && !Deno.env.get("WHARF_TEST_NEW_PROCESSES");
/** Deno reads these once, when it starts. */
const START_UP_VARIABLE = /^(DENO_|NO_COLOR$|FORCE_COLOR$|SSL_|TZ$|LC_|LANG$)|_PROXY$/i;
const LINE_FEED = 0x0a;
const ENDED = "the resident wharf has ended; a test that signals it must use wharfInNewProcess";

let pipes: { requests: Deno.FsFile; replies: Deno.FsFile } | undefined;
let isBusy = false;

export function runWharf(call: Call): Result {
  if (!canServe(call)) return inNewProcess(call);
  const reply = new Reply(send(call));
  while (!reply.isWhole) reply.add(reply.pipe.readSync(reply.buffer));
  return reply.result();
}

/** For a command that calls a server in the test's own process. */
export async function runWharfAsync(call: Call): Promise<Result> {
  if (!canServe(call)) return await runAsync([...wharfCommand(), ...call.args], optionsOf(call));
  const reply = new Reply(send(call));
  isBusy = true;
  try {
    while (!reply.isWhole) reply.add(await reply.pipe.read(reply.buffer));
  } finally {
    isBusy = false;
  }
  return reply.result();
}

export function inNewProcess(call: Call): Result {
  return run([...wharfCommand(), ...call.args], optionsOf(call));
}

function optionsOf({ cwd, env }: Call) {
  return { cwd, env };
}

function canServe({ env }: Call): boolean {
  return IS_WANTED && !isBusy && !Object.keys(env).some((name) => START_UP_VARIABLE.test(name));
}

/** Returns the pipe that the reply will come from. */
function send({ args, cwd, env }: Call): Deno.FsFile {
  pipes ??= start();
  const request = { args, cwd, env: { ...Deno.env.toObject(), ...env } };
  let unwritten = new TextEncoder().encode(`${JSON.stringify(request)}\n`);
  while (unwritten.length > 0) unwritten = unwritten.subarray(pipes.requests.writeSync(unwritten));
  return pipes.replies;
}

/** The process ends when its pipe closes, which is when the test file is done. */
function start() {
  const directory = Deno.makeTempDirSync({ prefix: "wharf-pipes-" });
  const [requests, replies] = [`${directory}/requests`, `${directory}/replies`];
  // The shell opens the pipes, so a program that cannot start closes them, and no test hangs.
  const script = `mkfifo "$0/requests" "$0/replies"
    (exec >/dev/null 2>&1; exec "$@" /dev/fd/3 /dev/fd/4 3<"$0/requests" 4>"$0/replies") &`;
  run(["sh", "-c", script, directory, ...residentCommand()]);
  const opened = {
    requests: Deno.openSync(requests, { write: true }),
    replies: Deno.openSync(replies, { read: true }),
  };
  Deno.removeSync(directory, { recursive: true });
  return opened;
}

/** One line of JSON, which may come in parts. */
class Reply {
  readonly buffer = new Uint8Array(64 * 1024);
  isWhole = false;
  #text = "";
  readonly #decoder = new TextDecoder();

  constructor(readonly pipe: Deno.FsFile) {}

  /** Takes the number of bytes that a read put in the buffer. */
  add(count: number | null): void {
    if (count === null) {
      pipes = undefined;
      throw new Error(ENDED);
    }
    this.#text += this.#decoder.decode(this.buffer.subarray(0, count), { stream: true });
    this.isWhole = this.buffer[count - 1] === LINE_FEED;
  }

  result(): Result {
    return JSON.parse(this.#text);
  }
}
