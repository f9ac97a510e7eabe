// Opens and closes a million scopes, and prints what the heap kept. Needs --v8-flags=--expose-gc.

import { AsyncResolver, ContainerBuilder, provide, type Scope } from "../../mod.ts";

declare function gc(): void;

const SCOPES = 1_000_000;

const container = new ContainerBuilder()
  .declareScopeValue("user")
  .bind("pool", async (resolver) => await { resolver }, {
    inject: [AsyncResolver],
    lifecycle: "singleton",
  })
  .bind("session", (user, pool) => ({ user, pool, close(): void {} }), {
    inject: ["user", "pool"],
    lifecycle: "scoped",
  })
  .build();

/** One in ten takes the async path, as does the first, which constructs the singleton. */
async function serve(count: number): Promise<WeakRef<object>[]> {
  const watched: WeakRef<object>[] = [];
  for (let i = 0; i < count; i++) {
    const scope: Scope = container.scope([provide("user", { id: i })]);
    const session = i % 10 ? scope.resolve("session") : await scope.resolveAsync("session");
    if (i < 2) watched.push(new WeakRef(scope), new WeakRef(session as object));
    if (i % 10) scope.close();
    else await scope.closeAsync();
  }
  return watched;
}

async function heapUsed(): Promise<number> {
  // A WeakRef holds its target until the current task ends.
  await new Promise((resolve) => setTimeout(resolve));
  gc();
  return Deno.memoryUsage().heapUsed;
}

const watched = await serve(20_000);
const before = await heapUsed();
await serve(SCOPES);
const growth = await heapUsed() - before;
const collected = watched.every((reference) => !reference.deref());
console.log(JSON.stringify({ scopes: SCOPES, growth, collected }));
