import {
  assertEquals,
  assertNotStrictEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  BindingError,
  Container,
  ContainerBuilder,
  lazy,
  optional,
  provide,
  Resolver,
  ScopeError,
  token,
} from "../../mod.ts";
import { deno, SCOPED, SINGLETON, stdoutOf } from "./support.ts";

class Pool {}
class Session {
  static inject = [Pool] as const;
  constructor(readonly pool: Pool) {}
}
const User = token<string | undefined>("user");

function builder(): ContainerBuilder {
  return new ContainerBuilder()
    .bindClass(Pool, SINGLETON).bindClass(Session, SCOPED).declareScopeValue(User);
}

Deno.test("a scope has its own scoped instances and the container's singletons", () => {
  const container = builder().build();
  const [one, two] = [container.scope(), container.scope()];
  assertStrictEquals(one.resolve(Session), one.resolve(Session));
  assertNotStrictEquals(one.resolve(Session), two.resolve(Session));
  assertStrictEquals(one.resolve(Session).pool, container.resolve(Pool));
});

Deno.test("a scoped token needs a scope", async () => {
  const container = builder().alias("handler", Session).bind("slow", async () => await 1, SCOPED)
    .build();
  const error = assertThrows(() => container.resolve("handler"), ScopeError, "container.scope()");
  assertEquals(error.path, ["handler", "Session"]);
  assertThrows(() => container.resolve(User), ScopeError);
  await assertRejects(() => container.resolveAsync("slow"), ScopeError, "slow is scoped");
});

Deno.test("a singleton's resolver cannot reach the scope that asked first", () => {
  const scope = builder()
    .bind("cache", (r) => r.resolve(Session), { inject: [Resolver], ...SINGLETON })
    .bind("unit", (r) => r.resolve(Session), { inject: [Resolver], ...SCOPED })
    .build().scope();
  assertStrictEquals(scope.resolve("unit"), scope.resolve(Session));
  assertThrows(() => scope.resolve("cache"), ScopeError, "cache -> Session");
});

Deno.test("nothing resolves on a closed scope, or under a closed container", async () => {
  const Later = token<() => Session>("later");
  const container = builder().bind(Later, (get) => get, { inject: [lazy(Session)] }).build();
  const [closed, open] = [container.scope(), container.scope()];
  const later = closed.resolve(Later);
  later();
  closed.close();
  for (const use of [later, () => closed.resolve(Session), () => closed.resolve(Pool)]) {
    assertThrows(use, ScopeError, "closed");
  }
  await assertRejects(() => closed.resolveAsync(Session), ScopeError, "closed");
  open.resolve(Session);
  container.close();
  for (
    const use of [
      () => open.resolve(Session),
      () => container.resolve(Pool),
      () => container.scope(),
    ]
  ) {
    assertThrows(use, ScopeError, "closed");
  }
});

Deno.test("a closed container takes no bindings", () => {
  const container = new Container();
  container.close();
  assertThrows(() => container.bindClass(Pool), BindingError, "closed");
});

Deno.test("scope values are declared, then given to each scope", () => {
  const container = builder().bind("who", (user) => user ?? "guest", { inject: [optional(User)] })
    .build();
  assertEquals(container.scope([provide(User, "ada")]).resolve("who"), "ada");
  assertEquals(container.scope([provide(User, undefined)]).resolve(User), undefined);
  assertEquals(container.scope().resolve("who"), "guest");
  assertThrows(() => container.scope().resolve(User), ScopeError, "user was not provided");
  for (const undeclared of ["other", Session]) {
    assertThrows(
      () => container.scope([{ token: undeclared, value: 1 }]),
      ScopeError,
      "declareScopeValue",
    );
  }
  const captive = builder().bind("cache", String, { inject: [User], ...SINGLETON });
  assertThrows(() => captive.build(), BindingError, "cache -> user");
});

Deno.test("an override of a scope value wins over what a scope is given", () => {
  const container = builder().override(User, () => "x").override(User, () => "tester").build();
  assertEquals(container.scope([provide(User, "ada")]).resolve(User), "tester");
});

Deno.test("a scope sees what is bound after it opened", () => {
  const container = new Container();
  const scope = container.scope();
  container.bindClass(Pool, SCOPED);
  assertStrictEquals(scope.resolve(Pool), scope.resolve(Pool));
});

Deno.test("closed scopes are collected, and a million leave the heap flat", async () => {
  const script = "bench/container/heap.ts";
  const report = JSON.parse(stdoutOf(await deno(["run", "--v8-flags=--expose-gc", script])));
  assertEquals([report.scopes, report.collected], [1_000_000, true]);
  assertEquals(report.growth < 500_000, true, `the heap grew by ${report.growth} bytes`);
});
