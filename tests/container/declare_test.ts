// What a class or a function can say about itself: `uses`, its lifecycle, arrows and `Consumer`.

import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import {
  BindingError,
  Consumer,
  Container,
  ContainerBuilder,
  graphOf,
  inject,
  lazy,
  optional,
  provide,
  ResolutionError,
  ScopeError,
  token,
  uses,
} from "../../mod.ts";
import { SINGLETON } from "./support.ts";

class Db {
  static lifecycle = "singleton";
  readonly rows = [];
}
class Logger {
  static inject = uses(Consumer);
  constructor(readonly consumer?: Consumer) {}
}

const lifecyclesOf = (container: Container) => graphOf(container).nodes.map((n) => n.lifecycle);

Deno.test("a subclass replaces the list of its base", () => {
  class Base {
    static inject = uses(Db);
    constructor(readonly db: Db) {}
  }
  class Sub extends Base {
    static override inject = uses(Logger, Db);
    constructor(readonly logger: Logger, db: Db) {
      super(db);
    }
  }
  const container = new Container().bindClass(Db).bindClass(Logger).bindClass(Base).bindClass(Sub);
  assertStrictEquals(container.resolve(Sub).db, container.resolve(Base).db);
});

Deno.test("the lifecycle is the option, or the factory's mark, or the token's", () => {
  class Replica extends Db {}
  class Other {
    static lifecycle = { onStart() {} };
  }
  class Staged {
    static lifecycle = "beta";
  }
  const scoped = () => inject([], () => new Db(), { lifecycle: "scoped" });
  const bindings: [(container: Container) => Container, string][] = [
    [(c) => c.bindClass(Db), "singleton"],
    [(c) => c.bindClass(Db, { lifecycle: "transient" }), "transient"],
    [(c) => c.bind("db", Replica), "singleton"],
    [(c) => c.bind(Db, () => new Db()), "singleton"],
    [(c) => c.bind(Db, scoped()), "scoped"],
    [(c) => c.alias(Db, Replica), "transient"],
    [(c) => c.bindClass(Other), "transient"],
    [(c) => c.bindClass(Staged), "transient"],
  ];
  for (const [bind, expected] of bindings) {
    assertEquals(lifecyclesOf(bind(new Container()))[0], expected);
  }
  const overridden = new ContainerBuilder().bindClass(Db).override(Db, scoped());
  assertEquals(lifecyclesOf(overridden.build()), ["singleton"]);
  assertThrows(() => inject([], scoped(), SINGLETON), BindingError, "it is scoped already");
  class Misspelt {
    static lifecycle = "Singleton";
  }
  assertThrows(() => new Container().bindClass(Misspelt), BindingError, 'not "Singleton"');
});

Deno.test("an arrow names a class that is declared later", () => {
  class Hen {
    static lifecycle = "singleton";
    static inject = uses(lazy(() => Egg), optional(() => Nest), optional(() => Fox));
    constructor(readonly egg: () => Egg, readonly nest?: Nest, readonly fox?: Fox) {}
  }
  const builder = new ContainerBuilder().bindClass(Hen);
  assertThrows(() => builder.build(), BindingError, "before initialization");
  class Egg {
    static inject = uses(Hen);
    constructor(readonly hen: Hen) {}
  }
  class Nest {}
  class Fox {}
  assertThrows(() => builder.build(), BindingError, "Hen -> Egg: Egg is not bound");
  const container = builder.bindClass(Egg).bindClass(Nest).build();
  const hen = container.resolve(Hen);
  assertStrictEquals(hen.egg().hen, hen);
  assertEquals([hen.nest, hen.fox], [new Nest(), undefined]);
  const { nodes, edges } = graphOf(container);
  assertEquals(edges.map(({ to }) => nodes[to]!.name), ["Egg", "Nest", "Fox", "Hen"]);
});

Deno.test("an arrow function that is a token is still a token", () => {
  const calls: string[] = [];
  const port = () => calls.push("port");
  const unbound = () => calls.push("unbound");
  const container = new ContainerBuilder().bindValue(port, 80)
    .bind("app", (get, other) => [get(), other], { inject: [lazy(port), optional(unbound)] })
    .build();
  assertEquals([container.resolve("app"), calls], [[80, undefined], []]);
});

Deno.test("Consumer names the service that a transient is for, by every route", async () => {
  const Loggers = token<Logger[]>("loggers");
  const Log = token<Logger>("log");
  const nameIn = (logger?: Logger) => logger?.consumer?.name;
  const builder = new ContainerBuilder()
    .bindClass(Logger).decorate(Logger, (inner) => ({ ...inner }))
    .alias(Log, Logger).collect(Loggers, [Log]).bind("slow", async () => await 0)
    .bind("direct", nameIn, { inject: [Logger], ...SINGLETON })
    .bind("alias", nameIn, { inject: [Log], lifecycle: "scoped" })
    .bind("optional", nameIn, { inject: [optional(Logger)] })
    .bind("lazy", (get) => nameIn(get()), { inject: [lazy(Log)] })
    .bind("collection", ([logger]) => nameIn(logger), { inject: [Loggers] })
    .bind("async", (logger) => nameIn(logger), { inject: [Logger, "slow"] });
  const names = ["direct", "alias", "optional", "lazy", "collection"];
  for (const container of [builder.build(), builder.build().child(() => {})]) {
    const scope = container.scope();
    assertEquals(await scope.resolveAsync("async"), "async");
    assertEquals(names.map((name) => scope.resolve(name)), names);
    assertEquals([nameIn(scope.resolve(Logger)), nameIn(scope.resolve(Log))], [
      undefined,
      undefined,
    ]);
    const route = inject([Logger], (logger) => logger.consumer?.token);
    assertStrictEquals(scope.call(route), route);
  }
  assertEquals(graphOf(builder.build()).nodes.filter((node) => node.usesConsumer).length, 1);
});

Deno.test("Consumer works in an open container, and on a cycle", () => {
  const container = new Container()
    .bind("log", (consumer, again) => ({ consumer, again }), { inject: [Consumer, lazy("log")] })
    .alias("a", "log").bind("b", (log) => log, { inject: ["a"] });
  type Log = { consumer?: Consumer; again(): Log };
  assertEquals((container.resolve("a") as Log).consumer, undefined);
  const log = container.resolve("b") as Log;
  assertEquals([log.consumer?.name, log.again().consumer?.name], ["b", "log"]);
});

Deno.test("build refuses Consumer in a service that is shared", () => {
  for (const lifecycle of ["singleton", "scoped"] as const) {
    const builder = new ContainerBuilder().bindClass(Logger, { lifecycle });
    assertThrows(() => builder.build(), BindingError, "Logger -> Consumer: Consumer is only for");
  }
});

Deno.test("call runs a marked function, and passes on what it returns or throws", async () => {
  const User = token<string>("user");
  const container = new ContainerBuilder()
    .declareScopeValue(User).bindClass(Db).bind("slow", async () => await 1).build();
  const greet = inject([User, Db], (user, db) => `${user} ${db.rows.length}`);
  for (const user of ["ada", "bob"]) {
    assertEquals(container.scope([provide(User, user)]).call(greet), `${user} 0`);
  }
  assertThrows(() => container.call(greet), ScopeError, "user is scoped");

  const promise = Promise.resolve(2);
  assertStrictEquals(container.call(inject([], () => promise)), promise);
  const slow = inject(["slow"], async (n) => [n, await promise]);
  assertThrows(() => container.call(slow), ResolutionError, "use resolveAsync");
  assertEquals(await container.scope().callAsync(slow), [1, 2]);

  const own = new RangeError("not found");
  const fail = inject([], () => {
    throw own;
  });
  assertStrictEquals(assertThrows(() => container.call(fail)), own);
  assertStrictEquals(await assertRejects(() => container.callAsync(fail)), own);
});

Deno.test("call names what is missing, and a function with no mark", () => {
  const container = new Container();
  const route = inject(["db"], function route(db) {
    return db;
  });
  assertThrows(() => container.call(route), ResolutionError, "route -> db: db is not bound");
  assertEquals(container.bindValue("db", 1).call(route), 1);
  assertThrows(() => container.call((() => 1) as never), BindingError, "inject([A, B], fn)");
  container.close();
  assertThrows(() => container.call(route), ScopeError, "closed");
});
