import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { AsyncResolver, Container, ContainerBuilder, provide } from "../../mod.ts";
import { closable, SCOPED, SINGLETON, tick } from "./support.ts";

Deno.test("using closes singletons in reverse order of construction", () => {
  const log: string[] = [];
  {
    using container = new ContainerBuilder()
      .bind("app", closable("app", log), { inject: ["pool"], ...SINGLETON })
      .bind("pool", closable("pool", log), SINGLETON)
      .bind("first", closable("first", log), SINGLETON)
      .bind("unused", closable("unused", log), SINGLETON)
      .build();
    container.resolve("first");
    container.resolve("app");
    assertEquals(log, []);
  }
  assertEquals(log, ["app", "pool", "first"]);
});

Deno.test("one closer runs for an instance: the first that the path can use", async () => {
  const order = [Symbol.asyncDispose, "aclose", Symbol.dispose, "close"];
  for (const [skip, expected] of order.entries()) {
    const called: unknown[] = [];
    const make = () => {
      const instance = Object.fromEntries(
        order.slice(skip).map((key) => [key, function (this: unknown) {
          called.push(this === instance && key);
        }]),
      );
      return instance;
    };
    const container = new Container().bind("a", make, SCOPED);
    {
      await using scope = container.scope();
      scope.resolve("a");
    }
    {
      using scope = container.scope();
      scope.resolve("a");
    }
    assertEquals(called, [expected, order[Math.max(skip, 2)]]);
  }
});

Deno.test("the dispose option replaces an instance's methods, and false leaves it open", () => {
  const log: string[] = [];
  const container = new Container()
    .bind("a", closable("own", log), { dispose: () => log.push("option"), ...SINGLETON })
    .bind("b", closable("b", log), { dispose: false, ...SINGLETON })
    .bind("c", () => ({ close: 101.5 }), SINGLETON)
    .bind("handle", () => 3, { dispose: (n) => log.push(`handle ${n}`), ...SINGLETON })
    .bind("twin", () => 3, { dispose: (n) => log.push(`twin ${n}`), ...SINGLETON })
    .collect("all", ["a", "b", "c", "handle", "twin"]);
  container.resolve("all");
  container.close();
  assertEquals(log, ["twin 3", "handle 3", "option"]);
});

Deno.test("closeAsync awaits each resource before the next", async () => {
  const log: string[] = [];
  const slow = (name: string) => () => ({
    async close() {
      log.push(`start ${name}`);
      await tick();
      log.push(`end ${name}`);
    },
  });
  {
    await using container = new Container()
      .bind("a", slow("a"), SINGLETON).bind("b", slow("b"), { inject: ["a"], ...SINGLETON });
    container.resolve("b");
  }
  assertEquals(log, ["start b", "end b", "start a", "end a"]);
});

Deno.test("an instance is closed once, by its owner, and values and transients by nobody", () => {
  const log: string[] = [];
  const same = (value: unknown) => value;
  const container = new ContainerBuilder()
    .bind("pool", closable("pool", log), SINGLETON)
    .bind("session", closable("session", log), SCOPED)
    .bind("transient", closable("transient", log))
    .bindValue("value", closable("value", log)())
    .declareScopeValue("given")
    .bind("pool again", same, { inject: ["pool"], ...SINGLETON })
    .bind("value again", same, { inject: ["value"], ...SINGLETON });
  const names = ["pool", "session", "value", "given"];
  for (const name of names) container.bind(["scoped", name], same, { inject: [name], ...SCOPED });
  const built = container.build();
  const scope = built.scope([provide("given", closable("given", log)())]);
  for (const name of names) scope.resolve(["scoped", name]);
  for (const name of ["transient", "pool again", "value again"]) scope.resolve(name);
  scope.close();
  assertEquals(log, ["session"]);
  built.close();
  assertEquals(log, ["session", "pool"]);
});

Deno.test("a scope leaves open an object that later became a singleton", () => {
  const log: string[] = [];
  const shared = closable("shared", log)();
  const container = new Container().bind("a", () => shared, SCOPED).bind(
    "b",
    () => shared,
    SINGLETON,
  );
  const scope = container.scope();
  scope.resolve("a");
  scope.resolve("b");
  scope.close();
  assertEquals(log, []);
  container.close();
  assertEquals(log, ["shared"]);
});

for (const method of ["close", "closeAsync"] as const) {
  Deno.test(`${method} gathers failures, closes the rest, and does nothing the second time`, async () => {
    const log: string[] = [];
    const failing = (cause: unknown) => () => ({
      close() {
        throw cause;
      },
    });
    const container = new Container()
      .bind("a", closable("a", log), SINGLETON).bind("b", failing("stuck"), SINGLETON)
      .bind("c", closable("c", log), SINGLETON).bind("d", failing(new Error("gone")), SINGLETON)
      .collect("all", ["a", "b", "c", "d"]);
    container.resolve("all");
    const error = await assertRejects(async () => await container[method](), AggregateError);
    assertEquals(error.message, "Cannot close everything:\n- d failed: gone\n- b failed: stuck");
    assertEquals(error.errors.map((failure) => String(failure.cause)), ["Error: gone", "stuck"]);
    container.close();
    await container.closeAsync();
    assertEquals(log, ["c", "a"]);
  });
}

Deno.test("a sync close names what must be awaited, and closeAsync then finishes the job", async () => {
  const log: string[] = [];
  const container = new Container()
    .bind("file", closable("file", log), SINGLETON)
    .bind("socket", () => ({ [Symbol.asyncDispose]: () => log.push("socket") }), SINGLETON)
    .bind("db", () => ({ close: async () => await log.push("db") }), SINGLETON)
    .bind("queue", () => ({ close: () => (log.push("queue"), Promise.reject("late")) }), SINGLETON)
    .collect("all", ["file", "socket", "db", "queue"]);
  container.resolve("all");
  const error = assertThrows(() => container.close(), AggregateError);
  assertEquals(
    error.errors.map((failure) => failure.message),
    ["queue", "db", "socket"].map((name) => `${name} must be awaited; use closeAsync`),
  );
  assertEquals(log, ["queue", "file"]);
  await tick();
  await assertRejects(() => container.closeAsync(), AggregateError, "queue failed: late");
  assertEquals(log, ["queue", "file", "db", "socket"]);
});

Deno.test("closeAsync waits for constructions under way, which may still resolve", async () => {
  const log: string[] = [];
  const container = new Container()
    .bind("pool", async () => (await tick(), closable("pool", log)()), SINGLETON)
    .bind("session", async (resolver) => {
      await tick();
      await resolver.resolve("pool");
      return closable("session", log)();
    }, { inject: [AsyncResolver], ...SCOPED })
    .bind("broken", async () => await Promise.reject(new Error("no")), SCOPED);
  const scope = container.scope();
  const pending = Promise.allSettled([scope.resolveAsync("session"), scope.resolveAsync("broken")]);
  await Promise.all([scope.closeAsync(), container.closeAsync()]);
  assertEquals(log.toSorted(), ["pool", "session"]);
  assertEquals((await pending).map((result) => result.status), ["fulfilled", "rejected"]);
});

Deno.test("a sync close names a construction under way", async () => {
  const log: string[] = [];
  const container = new Container().bind("db", async () => await closable("db", log)(), SINGLETON);
  const pending = container.resolveAsync("db");
  const error = assertThrows(() => container.close(), AggregateError);
  assertEquals(error.errors.length, 1);
  assertStringIncludes(error.message, "db must be awaited; use closeAsync");
  await pending;
  await container.closeAsync();
  assertEquals(log, ["db"]);
});

Deno.test("a second closeAsync waits for the first", async () => {
  const log: string[] = [];
  const container = new Container()
    .bind("db", () => ({ aclose: async () => (await tick(), log.push("db")) }), SINGLETON);
  container.resolve("db");
  const first = container.closeAsync();
  await container.closeAsync();
  assertEquals(log, ["db"]);
  await first;
});

Deno.test("a resource may close its own container", async () => {
  const log: string[] = [];
  const container = new Container().bind("db", closable("db", log), SINGLETON);
  container.bind("self", () => container, { inject: ["db"], ...SINGLETON }).resolve("self");
  await container.closeAsync();
  assertEquals(log, ["db"]);
});
