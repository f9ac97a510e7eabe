// A scope for each request under Deno.serve. It serves one request of its own, then stops.

import { withScope } from "@wharf/wharf/http";
import { buildContainer, Visit } from "./http_services.ts";

await using container = buildContainer();
await using server = Deno.serve(
  { hostname: "127.0.0.1", port: 0 },
  withScope(container, (_request, scope) => new Response(scope.resolve(Visit).greeting())),
);

const url = `http://127.0.0.1:${server.addr.port}/`;
console.log(await (await fetch(url, { headers: { "x-user": "admin" } })).text());
