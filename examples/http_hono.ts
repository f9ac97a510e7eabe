// A scope for each request under Hono, as `c.env.scope`. It serves one request, then stops.

import type { Scope } from "@wharf/wharf";
import { withScope } from "@wharf/wharf/http";
import { Hono } from "hono";
import { buildContainer, Visit } from "./http_services.ts";

const app = new Hono<{ Bindings: { scope: Scope } }>();
app.get("/hello", (c) => c.text(c.env.scope.resolve(Visit).greeting()));

await using container = buildContainer();
await using server = Deno.serve(
  { hostname: "127.0.0.1", port: 0 },
  withScope(container, (request, scope) => app.fetch(request, { scope })),
);

console.log(await (await fetch(`http://127.0.0.1:${server.addr.port}/hello`)).text());
