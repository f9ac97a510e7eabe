// Bundled, and run by Node with the path of a config file.

import process from "node:process";
import { currentScope, withScope } from "../../../container/http/mod.ts";
import { loadContainer } from "../../../mod.ts";
import { exercise } from "./portable.ts";

const container = await loadContainer(process.argv[2]!);
const handler = withScope(
  container,
  async () => Response.json(await currentScope().resolveAsync("name")),
  { ambient: true },
);
const response = await handler(new Request("http://localhost/"));
console.log(JSON.stringify([await response.json(), ...await exercise()]));
