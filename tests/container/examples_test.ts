import { assert, assertEquals } from "@std/assert";
import { ROOT } from "../../scripts/checkout.ts";
import { examplesIn } from "../../scripts/ok/doc_examples.ts";
import { deno, folderOf, startServer, stdoutOf } from "./support.ts";

const OUTPUTS = {
  "basic_container.ts": [
    "by hand:   1700000000:user-id,42",
    "container: 1700000000:user-id,42",
    "builder:   1700000000:user-id,42",
    "pool in use",
    "pool closed",
  ],
  "container_config/main.ts": [
    "postgres://localhost/shop at 1970-01-01T00:00:00.000Z",
    "database closed",
  ],
  "http_deno_serve.ts": ["hello admin, visit 1", "closed visit 1"],
  "http_hono.ts": ["hello guest, visit 1", "closed visit 1"],
};

for (const [example, lines] of Object.entries(OUTPUTS)) {
  Deno.test(`examples/${example} runs`, async () => {
    const output = stdoutOf(await deno(["run", "-A", `examples/${example}`])).trimEnd().split("\n");
    // A client may print before its server has closed the scope.
    if (example.startsWith("http")) assertEquals(output.toSorted(), lines.toSorted());
    else assertEquals(output, lines);
  });
}

Deno.test("examples/notes_service serves until SIGTERM", {
  ignore: Deno.build.os === "windows",
}, async () => {
  await using folder = await folderOf();
  const main = ["-A", "examples/notes_service/main.ts", `${folder.path}/notes.db`, "0"];
  await using service = await startServer(main);
  assertEquals(await (await fetch(`${service.url}/notes`)).json(), []);
  assertEquals((await service.stop("SIGTERM")).code, 0);
});

Deno.test("the examples in the container's manual pages check and run", async () => {
  // The tutorial's blocks are files that import each other, and have a test of their own.
  const pages = [...Deno.readDirSync(`${ROOT}docs/container`)]
    .filter(({ name }) => name !== "tutorial.md").map(({ name }) => `docs/container/${name}`);
  const examples: Record<string, string> = {};
  for (const page of [...pages, "docs/stability.md"]) {
    for (const [index, { code }] of examplesIn(page).entries()) {
      examples[`${page}.${index + 1}.ts`] = code;
    }
  }
  assert(Object.keys(examples).length > 10);
  // As one program: `deno test --doc` would start a worker for each.
  const main = Object.keys(examples).map((file) => `await import("./${file}");`).join("\n");
  await using folder = await folderOf({ ...examples, "main.ts": main });
  stdoutOf(await deno(["run", "--check", "-A", `${folder.path}/main.ts`]));
});
