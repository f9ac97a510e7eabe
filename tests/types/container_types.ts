// Checked by `deno check` and never run. Each `@ts-expect-error` fails the check if its line compiles.

import { assertType, type IsExact } from "@std/testing/types";
import {
  AsyncResolver,
  Container,
  ContainerBuilder,
  inject,
  lazy,
  optional,
  provide,
  Resolver,
  type Token,
  token,
} from "../../mod.ts";

class Clock {
  now = 0;
}
class Cache {
  size = 0;
}
class App {
  static inject = [Clock, Cache] as const;
  constructor(readonly clock: Clock, readonly cache: Cache) {}
}
class Plain {
  constructor(readonly clock: Clock, readonly url: string) {}
}
abstract class Mailer {
  abstract send(): void;
}
class Smtp extends Mailer {
  static inject = [Clock] as const;
  constructor(readonly clock: Clock) {
    super();
  }
  send(): void {}
}
class Db {
  private constructor(readonly url: string) {}
  static connect(url: string): Promise<Db> {
    return Promise.resolve(new Db(url));
  }
}
const Url = token<string>("url");
const builder = new ContainerBuilder();
const container = builder.build();

Deno.test("resolve gives the token's type", async () => {
  const app = container.resolve(App);
  const mailer = container.scope().resolve(Mailer);
  const db = await container.resolveAsync(Db);
  const url = await container.asAsyncResolver().resolve(Url);
  const flag = container.resolve(token<boolean | undefined>("flag"));
  assertType<IsExact<typeof app, App>>(true);
  assertType<IsExact<typeof mailer, Mailer>>(true);
  assertType<IsExact<typeof db, Db>>(true);
  assertType<IsExact<typeof url, string>>(true);
  assertType<IsExact<typeof flag, boolean | undefined>>(true);
});

Deno.test("strings, symbols and tuples resolve to unknown", () => {
  const values = [
    container.resolve("clock"),
    container.resolve(Symbol()),
    container.resolve(["clock", "primary"]),
  ] as const;
  assertType<IsExact<typeof values, readonly [unknown, unknown, unknown]>>(true);
  // @ts-expect-error: the wanted type is no evidence
  const _clock: Clock = container.resolve("clock");
  // @ts-expect-error: likewise
  const _later: Promise<Clock> = container.resolveAsync("clock");
  // @ts-expect-error: not a token
  container.resolve(42);
  // @ts-expect-error: only for inject lists
  container.resolve(lazy(Clock));
});

Deno.test("an inject list must match the constructor", () => {
  builder.bindClass(Clock).bindClass(App).bindClass(Plain, { inject: [Clock, Url] });
  builder.bind(Plain, Plain, { inject: [Clock, Url] });
  // @ts-expect-error: no list
  builder.bindClass(Plain);
  // @ts-expect-error: no list
  builder.bind(Plain, Plain, { lifecycle: "singleton" });
  // @ts-expect-error: wrong order
  builder.bindClass(Plain, { inject: [Url, Clock] });
  // @ts-expect-error: too short
  builder.bindClass(Plain, { inject: [Clock] });
  // @ts-expect-error: too long
  builder.bindClass(Plain, { inject: [Clock, Url, Cache] });
  // @ts-expect-error: too long
  builder.bind(Plain, Plain, { inject: [Clock, Url, Cache] });
  // @ts-expect-error: a string token gives unknown
  builder.bindClass(Plain, { inject: [Clock, "url"] });
  // @ts-expect-error: abstract
  builder.bindClass(Mailer);
  // @ts-expect-error: not a class
  builder.bindClass(() => new Clock());
});

Deno.test("static inject must match the constructor, unless the option replaces it", () => {
  class Swapped {
    static inject = [Cache, Clock] as const;
    constructor(readonly clock: Clock, readonly cache: Cache) {}
  }
  class Long {
    static inject = [Clock, Cache] as const;
    constructor(readonly clock: Clock) {}
  }
  class Loose {
    static inject = [Clock];
    constructor(readonly a: Clock, readonly b: Clock) {}
  }
  // @ts-expect-error: wrong order
  builder.bindClass(Swapped);
  // @ts-expect-error: wrong order
  builder.bind("swapped", Swapped);
  // @ts-expect-error: too long
  builder.bindClass(Long);
  // @ts-expect-error: without `as const` the length is unknown
  builder.bindClass(Loose);
  builder.bindClass(Swapped, { inject: [Clock, Cache] });
});

Deno.test("optional and rest parameters may be left out", () => {
  class Tolerant {
    constructor(readonly clock?: Clock, ..._caches: Cache[]) {}
  }
  builder.bindClass(Tolerant).bindClass(Tolerant, { inject: [optional(Clock), Cache, Cache] });
  builder.bindClass(Map).bind(Date, Date).bindClass(URL, { inject: [Url] });
});

Deno.test("a factory's parameters are inferred from the inject list", () => {
  builder.bind(Plain, (clock, url, cache, later, sync, async, named) => {
    assertType<IsExact<typeof clock, Clock>>(true);
    assertType<IsExact<typeof cache, Cache | undefined>>(true);
    assertType<IsExact<ReturnType<typeof later>, App>>(true);
    assertType<IsExact<typeof sync, Resolver>>(true);
    assertType<IsExact<typeof async, AsyncResolver>>(true);
    assertType<IsExact<typeof named, unknown>>(true);
    return new Plain(clock, url);
  }, {
    inject: [Clock, Url, optional(Cache), lazy(App), Resolver, AsyncResolver, ["a", "b"]],
    lifecycle: "scoped",
    dispose: (plain) => assertType<IsExact<typeof plain, Plain>>(true),
  });
  // @ts-expect-error: may be undefined
  builder.bindClass(Plain, { inject: [optional(Clock), Url] });
  // @ts-expect-error: a function, not a Clock
  builder.bindClass(Plain, { inject: [lazy(Clock), Url] });
  // @ts-expect-error: nothing is injected
  builder.bind(Url, (clock: Clock) => `${clock.now}`);
});

Deno.test("a factory must give the token's type", () => {
  builder.bind(Mailer, Smtp).override(Mailer, () => ({ send() {} }));
  builder.bind(Db, async (url) => await Db.connect(url), { inject: [Url] });
  builder.bind(Db, Db.connect, { inject: [Url], async: true });
  new Container().bind(Clock, Clock).bindValue(Url, "x").bindValue("any", 1);
  // @ts-expect-error: another class
  builder.bind(Clock, Cache);
  // @ts-expect-error: another type
  builder.bind(Url, () => 1);
  // @ts-expect-error: another type, awaited
  builder.bind(Url, () => Promise.resolve(1), { async: true });
  // @ts-expect-error: another type
  builder.override(Clock, () => new Cache());
  // @ts-expect-error: another type
  builder.bindValue(Url, 1);
  // @ts-expect-error: another type
  provide(Url, 1);
  // @ts-expect-error: no such lifecycle
  builder.bindClass(Clock, { lifecycle: "forever" });
});

Deno.test("inject() types its function, and bind reads the mark", () => {
  const makePlain = inject([Clock, Url], (clock, url) => new Plain(clock, url));
  builder.bind(Plain, makePlain).bind(Db, inject([Url], Db.connect), { async: true });
  // @ts-expect-error: wrong order
  inject([Url, Clock], (clock: Clock, url: string) => new Plain(clock, url));
  // @ts-expect-error: another type
  builder.bind(Cache, makePlain);
});

Deno.test("aliases and collections keep the type", () => {
  const Mailers = token<Mailer[]>("mailers");
  builder.alias(Mailer, Smtp).collect(Mailers, [Smtp, Mailer]);
  // @ts-expect-error: not a Mailer
  builder.alias(Mailer, Clock);
  // @ts-expect-error: not a Mailer
  builder.collect(Mailers, [Clock]);
  // @ts-expect-error: not an array
  builder.collect(Url, []);
});

Deno.test("containers, scopes and one-method stubs are resolvers", () => {
  class Stub {
    resolve<T>(type: new () => T): T {
      return new type();
    }
  }
  class AsyncStub {
    resolve<T>(type: new () => T): Promise<T> {
      return Promise.resolve(new type());
    }
  }
  const literal = { resolve: <T>(_token: Token<T>) => new Clock() as T };
  const _sync: Resolver[] = [container, container.scope(), new Stub(), literal];
  const _async: AsyncResolver[] = [container.scope().asAsyncResolver(), new AsyncStub()];
  // @ts-expect-error: no resolve method
  const _none: Resolver = {};
});
