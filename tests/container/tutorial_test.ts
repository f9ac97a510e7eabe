// Writes the tutorial's files, runs its commands, and looks for the output that it shows.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT } from "../../scripts/checkout.ts";
import { deno, folderOf, run, startServer, stdoutOf } from "./support.ts";

const PAGE = Deno.readTextFileSync(`${ROOT}docs/container/tutorial.md`);
const SHOWN_ADDRESS = "http://127.0.0.1:8000";

const blocksOf = (language: string): string[] =>
  [...PAGE.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, text]) =>
    text!
  );

Deno.test("the tutorial works as written", { ignore: Deno.build.os === "windows" }, async () => {
  // A free port in place of 8000.
  const files = Object.fromEntries(
    blocksOf("ts").map((text) => [/\w+\.ts/.exec(text)![0], text.replace("port: 8000", "port: 0")]),
  );
  await using folder = await folderOf(files);
  const inFolder = (word: string) => word in files ? `${folder.path}/${word}` : word;
  stdoutOf(await deno(["check", ...Object.keys(files).map(inFolder)]));

  await using servers = new AsyncDisposableStack();
  let server: Awaited<ReturnType<typeof startServer>> | undefined;

  async function outputOf(line: string): Promise<string> {
    if (line === "^C") {
      const { code, stdout } = await server!.stop("SIGINT");
      assertEquals(code, 0);
      return stdout;
    }
    const [command, ...args] = line.replace("$ ", "").replaceAll('"', "").split(" ").map(inFolder);
    if (command === "curl") {
      const url = args[0]!.replace(SHOWN_ADDRESS, server!.url);
      return stdoutOf(await run("curl", ["--noproxy", "127.0.0.1", url]));
    }
    assertEquals(command, "deno");
    if (args.includes("--allow-net")) {
      server = servers.use(await startServer(args.slice(1)));
      return server.greeting.replace(server.url, SHOWN_ADDRESS);
    }
    // Every file has been checked above.
    const { stdout, stderr } = await deno([args[0]!, "--no-check", ...args.slice(1)]);
    return stdout + stderr;
  }

  const steps = blocksOf("console").flatMap((text) => text.split(/^(?=\$ )/m));
  assert(steps.length > 5);
  for (const step of steps) {
    const [line, ...shown] = step.trimEnd().split("\n");
    assertStringIncludes(await outputOf(line!), shown.join("\n"));
  }
});
