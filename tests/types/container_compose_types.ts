// Checked by `deno check` and never run. Each `@ts-expect-error` fails the check if its line compiles.

import { assertType, type IsExact } from "@std/testing/types";
import {
  type Binder,
  Consumer,
  type Container,
  ContainerBuilder,
  inject,
  type Injection,
  lazy,
  optional,
  type Scope,
  type Token,
  token,
  uses,
} from "../../mod.ts";

class Db {
  rows = 0;
}
class Log {
  lines = 0;
}
const Url = token<string>("url");
const builder = new ContainerBuilder();
const container = builder.build();

Deno.test("a subclass replaces the list of its base, and each list is checked", () => {
  class Base {
    static inject = uses(Db);
    constructor(readonly db: Db) {}
  }
  class Longer extends Base {
    static override inject = uses(Db, Log);
    constructor(db: Db, readonly log: Log) {
      super(db);
    }
  }
  class Forgetful extends Base {
    constructor(db: Db, readonly log: Log) {
      super(db);
    }
  }
  class Swapped extends Base {
    static override inject = uses(Log, Db);
    constructor(db: Db, readonly log: Log) {
      super(db);
    }
  }
  builder.bindClass(Base).bindClass(Longer).bind(Base, Longer);
  builder.bind(Base, (db) => new Base(db), { inject: uses(Db) });
  // @ts-expect-error: the list of the base is too short
  builder.bindClass(Forgetful);
  // @ts-expect-error: wrong order
  builder.bindClass(Swapped);
  // @ts-expect-error: not a token
  uses(42);
});

Deno.test("an arrow gives the type of a class that is declared later", () => {
  class Author {
    static inject = uses(lazy(() => Book), optional(() => Book));
    constructor(readonly book: () => Book, readonly first?: Book) {}
  }
  class Mistaken {
    static inject = uses(lazy(() => Book));
    constructor(readonly db: () => Db) {}
  }
  class Book {
    static inject = uses(Author);
    constructor(readonly author: Author) {}
  }
  builder.bindClass(Author).bindClass(Book);
  // @ts-expect-error: a Book is no Db
  builder.bindClass(Mistaken);
});

Deno.test("a decorator takes and gives the token's type", () => {
  builder.decorate(Db, (inner, log, url) => {
    assertType<IsExact<[typeof inner, typeof log, typeof url], [Db, Log, string]>>(true);
    return inner;
  }, { inject: [Log, Url], dispose: (wrapper) => wrapper.rows });
  builder.decorate(Url, async (url) => await url);
  // @ts-expect-error: another type
  builder.decorate(Db, () => new Log());
  // @ts-expect-error: nothing is injected
  builder.decorate(Db, (inner: Db, _log: Log) => inner);
  // @ts-expect-error: the lifecycle stays
  builder.decorate(Db, (inner) => inner, { lifecycle: "scoped" });
});

Deno.test("overrideValue, clone, child and start keep their types", async () => {
  const started = await builder.clone().overrideValue(Url, "a").build().start();
  const child = started.child((own) => own.bindValue(Url, "b"));
  assertType<IsExact<[typeof started, typeof child], [Container, Container]>>(true);
  // @ts-expect-error: another type
  builder.overrideValue(Url, 1);
  // @ts-expect-error: another type
  started.child((own) => own.bindValue(Url, 1));
});

Deno.test("call gives what the function returns, and wants a mark", async () => {
  const count = inject([Db], (db) => db.rows, { lifecycle: "scoped" });
  const later = inject([Url], (url) => Promise.resolve(url));
  const results = [container.call(count), await container.scope().callAsync(later)] as const;
  assertType<IsExact<typeof results, readonly [number, string]>>(true);
  // @ts-expect-error: not marked
  container.call((db: Db) => db.rows);
  // @ts-expect-error: no such lifecycle
  inject([], () => 1, { lifecycle: "forever" });
});

Deno.test("a variable that began as container.scope() takes any Scope", () => {
  function _replace(plain: Scope, stub: Omit<Scope, "close">): void {
    let scope = container.scope();
    const rows = scope.call(inject([Db], (db) => db.rows));
    assertType<IsExact<typeof rows, number>>(true);
    scope = plain;
    scope = { ...stub, close(): void {} };
    // @ts-expect-error: it is no whole Scope
    scope = stub;
    const _scopes: ReturnType<typeof container.scope>[] = [plain];
  }
});

Deno.test("entries that inject the same type can take each other's place", () => {
  function _replace(other: Injection<() => Db>): void {
    const entries = [lazy(Db)];
    entries.push(other, lazy(token<Db>("db")), lazy<Db>(Db));
    const _entry: ReturnType<typeof lazy<Db>> = other;
    // @ts-expect-error: it injects something else
    entries.push(lazy(Log));
  }
});

Deno.test("Consumer may be undefined", () => {
  builder.bind(Url, (consumer) => consumer?.name ?? "app", { inject: [Consumer] });
  // @ts-expect-error: the app itself may resolve it
  builder.bind(Url, (consumer: Consumer) => consumer.name, { inject: [Consumer] });
});

Deno.test("an app's generic helpers can bind", () => {
  function _bindAll<T, Make extends () => Db, Type extends new (db: Db) => Log>(
    binder: Binder,
    token: Token<T>,
    factories: { any: (db: Db) => T; make: Make; type: Type },
  ): Injection<() => T> {
    binder.bind(token, factories.any, { inject: [Db] });
    binder.bind(Db, factories.make).bindClass(factories.type, { inject: [Db] });
    return lazy(token);
  }
  builder.bind<Db>(Db, () => new Db()).bindClass<Db>(Db);
  const _scope: Scope = container.scope();
});
