import { EventEmitter } from "node:events";
import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertNotStrictEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  BindingError,
  Container,
  ContainerBuilder,
  inject,
  lazy,
  Lifecycle,
  type Module,
  optional,
  ResolutionError,
  type Resolver,
  type Token,
  token,
} from "../../mod.ts";
import { SCOPED, SINGLETON } from "./support.ts";

class Clock {
  now = 1;
}
class Cache {
  size = 0;
}
class App {
  static inject = [Clock, Cache] as const;
  constructor(readonly clock: Clock, readonly cache: Cache) {}
}

Deno.test("a container and a builder wire the same app", () => {
  const open = new Container().bind(Clock, Clock).bind(Cache, Cache).bindClass(App);
  const built = new ContainerBuilder().bindClass(App).bind(Clock, Clock).bind(Cache, Cache).build();
  for (const container of [open, built]) {
    assertEquals(container.resolve(App), new App(new Clock(), new Cache()));
    assertNotStrictEquals(container.resolve(App).clock, container.resolve(App).clock);
    assertEquals([container.has(App), container.has("App")], [true, false]);
  }
});

Deno.test("a built container refuses every binder", () => {
  const container = new ContainerBuilder().bindClass(Clock).build();
  for (
    const bind of [
      () => container.bind(Cache, Cache),
      () => container.bindClass(Clock),
      () => container.bindValue("a", 1),
      () => container.alias("a", Clock),
      () => container.collect("a", []),
      () => container.declareScopeValue("a"),
    ]
  ) assertThrows(bind, BindingError, "sealed");
});

Deno.test("arguments arrive in order at every arity, for classes and functions", () => {
  class Holder {
    readonly args: unknown[];
    constructor(...args: unknown[]) {
      this.args = args;
    }
  }
  for (const lifecycle of Object.values(Lifecycle)) {
    for (let arity = 0; arity < 8; arity++) {
      const names = [..."abcdefg"].slice(0, arity);
      const container = new Container()
        .bindClass(Holder, { inject: names, lifecycle })
        .bind("function", (...args) => args, { inject: names, lifecycle });
      for (const name of names) container.bindValue(name, name);
      assertEquals(container.scope().resolve(Holder).args, names);
      assertEquals(container.scope().resolve("function"), names);
    }
  }
});

Deno.test("classes are told from functions", () => {
  function port(): number {
    return 80;
  }
  function* numbers(): Generator<number> {
    yield 1;
  }
  const container = new Container()
    .bind("map", Map).bind("emitter", EventEmitter).bind(port, port).bind("numbers", numbers);
  assertInstanceOf(container.resolve("map"), Map);
  assertInstanceOf(container.resolve("emitter"), EventEmitter);
  assertEquals(container.resolve(port), 80);
  assertEquals([...container.resolve("numbers") as Iterable<number>], [1]);
});

Deno.test("tokens are distinct by identity, and tuples by value", () => {
  const symbol = Symbol("a");
  const make = (): Token[] => [
    "a",
    symbol,
    "__proto__",
    "",
    [],
    [[]],
    ["a"],
    [["a"]],
    ["a", "b"],
    ["a,b"],
    ["a", 1],
    ["a", "1"],
    [null],
    ["null"],
    [undefined],
    [Clock, "a"],
    [Cache, "a"],
    [symbol],
    [Symbol.for("a")],
  ];
  const twins = [token("a"), token("a"), Symbol("a"), [Symbol("a")]];
  const container = new Container();
  [...make(), ...twins].forEach((key, index) => container.bindValue(key, index));
  [...make(), ...twins].forEach((key, index) => assertEquals(container.resolve(key), index));
});

Deno.test("every value resolves and is cached", async () => {
  const thenable = { then: () => assert(false, "the thenable was awaited") };
  for (const value of [undefined, null, 0, "", false, NaN, thenable]) {
    for (const options of [SINGLETON, SCOPED]) {
      let calls = 0;
      const scope = new Container()
        .bindValue("value", value)
        .bind("made", () => (calls++, value), options)
        .bind("slow", async () => await 0)
        .bind("all", (...args) => args, { inject: ["value", "made", "slow"] })
        .scope();
      const [bound, made] = await scope.resolveAsync("all") as unknown[];
      for (const got of [bound, made, scope.resolve("value"), scope.resolve("made")]) {
        assertStrictEquals(got, value);
      }
      assertEquals(calls, 1);
    }
  }
});

Deno.test("an identical re-bind changes nothing, and a different one is refused", () => {
  for (const binder of [new Container(), new ContainerBuilder()]) {
    binder.bindClass(App).bind(App, App, { inject: [Clock, Cache], lifecycle: "transient" });
    binder.bindValue("n", NaN).bindValue("n", NaN).alias("a", ["t"]).alias("a", ["t"]);
    binder.bind("l", String, { inject: [lazy("n")] }).bind("l", String, { inject: [lazy("n")] });
    for (
      const bind of [
        () => binder.bindClass(App, SINGLETON),
        () => binder.bind(App, () => new App(new Clock(), new Cache())),
        () => binder.bindValue("n", 0),
        () => binder.alias("a", "n"),
        () => binder.collect("a", []),
        () => binder.bind("l", String, { inject: [optional("n")] }),
      ]
    ) assertThrows(bind, BindingError, "already bound");
  }
  const container = new Container().bindClass(Clock, SINGLETON);
  const clock = container.resolve(Clock);
  assertStrictEquals(container.bindClass(Clock, SINGLETON).resolve(Clock), clock);
});

Deno.test("bad arguments from untyped code are named", () => {
  const builder = new ContainerBuilder();
  const cases: [unknown[], string][] = [
    [[undefined, Clock], "Cannot bind undefined: it is not a token (circular import?)"],
    [[42, Clock], "it is not a token"],
    [[Clock, new Clock()], "use bindValue"],
    [[Clock, Clock, { lifecycle: "Singleton" }], 'transient, singleton, scoped, not "Singleton"'],
    [[Clock, Clock, { scope: "singleton" }], 'not "scope"'],
    [[Clock, Clock, "singleton"], "the options are { inject, lifecycle, async, dispose }"],
    [[Clock, Clock, { inject: Cache }], "inject must be an array"],
    [[App, App, { inject: [Clock, undefined] }], "Cannot bind App: dependency 2 is not a token"],
    [[App, App, { inject: [lazy(undefined!)] }], "dependency 1 is not a token"],
    [[Clock, Clock, { dispose() {} }], "singleton or scoped"],
    [[Clock, Clock, { dispose: true, ...SINGLETON }], "dispose must be a function"],
  ];
  for (const [args, message] of cases) {
    assertThrows(() => Reflect.apply(builder.bind, builder, args), BindingError, message);
  }
});

Deno.test("a module is installed once, and modules may install each other", () => {
  const runs: string[] = [];
  const first: Module = {
    register(builder) {
      runs.push("first");
      builder.install(second).bind(Clock, () => new Clock());
    },
  };
  const second: Module = {
    register(builder) {
      runs.push("second");
      builder.install(first).bindClass(Cache);
    },
  };
  const builder = new ContainerBuilder().install(first).install(second).install(first);
  assertEquals(runs, ["first", "second"]);
  assertInstanceOf(builder.bindClass(App).build().resolve(App).cache, Cache);
});

Deno.test("a module that fails is not counted as installed", () => {
  const builder = new ContainerBuilder();
  for (const module of [{} as Module, { async register() {} }]) {
    assertThrows(() => builder.install(module), BindingError, "sync register");
    assertThrows(() => builder.install(module), BindingError, "sync register");
  }
  assertThrows(
    () => builder.build().child(async () => {}),
    BindingError,
    "child() a sync function",
  );
});

Deno.test("override replaces a binding and keeps its lifecycle, in later builds only", () => {
  const builder = new ContainerBuilder().bindClass(Clock, SINGLETON);
  const before = builder.build();
  const after = builder.override(Clock, () => ({ now: 2 })).build();
  const transient = builder.override(Clock, Clock, { lifecycle: "transient" }).build();
  assertEquals([before.resolve(Clock).now, after.resolve(Clock).now], [1, 2]);
  assertStrictEquals(after.resolve(Clock), after.resolve(Clock));
  assertNotStrictEquals(transient.resolve(Clock), transient.resolve(Clock));
  assertThrows(() => builder.override(Cache, Cache), BindingError, "nothing to override");
});

Deno.test("each build is independent", () => {
  const builder = new ContainerBuilder().bindClass(Clock, SINGLETON).collect("all", [Clock]);
  const [one, two] = [builder.build(), builder.build()];
  builder.bindClass(Cache).collect("all", [Cache]);
  assertNotStrictEquals(one.resolve(Clock), two.resolve(Clock));
  one.close();
  assertEquals(two.resolve("all"), [new Clock()]);
  assertEquals(two.has(Cache), false);
});

Deno.test("collections add up in order, and each member keeps its lifecycle", () => {
  const All = token<object[]>("all");
  const container = new ContainerBuilder()
    .collect(All, [Cache]).collect(All, [Cache, Clock]).collect("none", [])
    .bindClass(Clock, SINGLETON).bindClass(Cache)
    .build();
  const [first, second] = [container.resolve(All), container.resolve(All)];
  assertEquals(first, [new Cache(), new Clock()]);
  assertNotStrictEquals(first[0], second[0]);
  assertStrictEquals(first[1], second[1]);
  assertEquals(container.resolve("none"), []);
});

Deno.test("an alias gives its target's instance", () => {
  const scope = new Container().alias("b", "a").alias("a", Clock).bindClass(Clock, SCOPED).scope();
  assertStrictEquals(scope.resolve("b"), scope.resolve(Clock));
});

Deno.test("optional covers a missing binding, but not a broken one", () => {
  const container = new Container().bind("app", (db) => [db], { inject: [optional("db")] });
  assertEquals(container.resolve("app"), [undefined]);
  container.bind("db", (url) => url, { inject: ["url"] });
  assertThrows(() => container.resolve("app"), ResolutionError, "app -> db -> url");
  assertEquals(container.bindValue("url", "x").resolve("app"), ["x"]);
});

Deno.test("an open container sees a collection grow, and keeps its singletons", () => {
  const container = new Container().bindClass(Clock, SINGLETON).collect("all", [Clock])
    .bind("count", (all) => (all as unknown[]).length, { inject: ["all"] });
  const clock = container.resolve(Clock);
  assertEquals(container.resolve("count"), 1);
  assertEquals(container.bindClass(Cache).collect("all", [Cache]).resolve("count"), 2);
  assertStrictEquals(container.resolve(Clock), clock);
});

Deno.test("lazy constructs nothing until it is called", () => {
  let made = 0;
  const Get = token<() => unknown>("get");
  const get = new ContainerBuilder()
    .bind("n", () => ++made).bind(Get, (n) => n, { inject: [lazy("n")] })
    .build().resolve(Get);
  assertEquals([made, get(), get()], [0, 1, 2]);
});

Deno.test("inject() marks a function once", () => {
  const read = (clock: Clock) => clock.now;
  const container = new Container().bindClass(Clock).bind("now", inject([Clock], read));
  assertEquals(container.resolve("now"), 1);
  assertStrictEquals(inject([Clock], read), read);
  assertThrows(() => inject([token<Clock>("other")], read), BindingError, "other dependencies");
  assertThrows(() => inject([], undefined!), BindingError, "inject([A, B], factory)");
});

Deno.test("code written against Resolver takes a container, a scope or a stub", async () => {
  const now = (resolver: Resolver) => resolver.resolve(Clock).now;
  const container = new Container().bindClass(Clock);
  const stub = { resolve: <T>() => ({ now: 7 }) as T };
  assertEquals([container, container.scope(), stub].map(now), [1, 1, 7]);
  for (const view of [container.asAsyncResolver(), container.scope().asAsyncResolver()]) {
    assertInstanceOf(await view.resolve(Clock), Clock);
  }
});
