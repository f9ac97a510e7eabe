// The program behind resident.ts. It runs the CLI's `main` for each request, as a new process would.

import { main } from "../../release/cli/main.ts";

const [requestsPath, repliesPath] = Deno.args;
const requests = Deno.openSync(requestsPath, { read: true });
const replies = Deno.openSync(repliesPath, { write: true });

let printed = { stdout: [], stderr: [] };
for (const name of ["stdout", "stderr"]) {
  Deno[name].writeSync = (bytes) => {
    printed[name].push(bytes.slice());
    return bytes.length;
  };
}
// A command's listener would outlive it, and a signal must end this process so that the test knows.
Deno.addSignalListener = () => {};

let unread = "";
for await (const chunk of requests.readable.pipeThrough(new TextDecoderStream())) {
  unread += chunk;
  if (!unread.endsWith("\n")) continue;
  const reply = await serve(JSON.parse(unread));
  unread = "";
  let unwritten = new TextEncoder().encode(`${JSON.stringify(reply)}\n`);
  while (unwritten.length > 0) unwritten = unwritten.subarray(replies.writeSync(unwritten));
}
Deno.exit();

async function serve({ args, cwd, env }) {
  for (const name of Object.keys(Deno.env.toObject())) {
    if (!(name in env)) Deno.env.delete(name);
  }
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  Deno.chdir(cwd);
  printed = { stdout: [], stderr: [] };
  const code = await main(args);
  // The test may remove the directory next.
  Deno.chdir("/");
  const textOf = (chunks) => new Blob(chunks).text();
  return { code, stdout: await textOf(printed.stdout), stderr: await textOf(printed.stderr) };
}
