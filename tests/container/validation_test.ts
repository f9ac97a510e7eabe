import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import {
  BindingError,
  CircularDependencyError,
  Container,
  ContainerBuilder,
  type Dependency,
  lazy,
  Lifecycle,
  optional,
  ResolutionError,
  Resolver,
  ScopeError,
} from "../../mod.ts";
import { SCOPED, SINGLETON } from "./support.ts";

type Row = [name: string, inject?: Dependency[], lifecycle?: Lifecycle];

/** What `build()` reports, as `Error: a b c`. */
function problemsOf(...rows: Row[]): string[] {
  const builder = new ContainerBuilder();
  let constructed = 0;
  for (const [name, inject, lifecycle] of rows) {
    builder.bind(name, () => constructed++, { inject: inject ?? [], lifecycle });
  }
  try {
    builder.build();
    return [];
  } catch (error) {
    assertInstanceOf(error, BindingError);
    for (const problem of error.problems) assertStringIncludes(error.message, problem.message);
    return error.problems.map(({ name, path }) => `${name}: ${path.join(" ")}`);
  } finally {
    assertEquals(constructed, 0);
  }
}

Deno.test("build reports every problem at once, each with its full path", () => {
  assertEquals(
    problemsOf(
      ["repo", ["db", lazy("log"), optional("metrics")]],
      ["app", ["repo", "hen"]],
      ["hen", ["egg"]],
      ["egg", ["hen"]],
      ["self", ["self"]],
      ["session", [], "scoped"],
      ["helper", ["session"]],
      ["cache", ["helper"], "singleton"],
    ),
    [
      "ResolutionError: app repo db",
      "ResolutionError: app repo log",
      "CircularDependencyError: app hen egg hen",
      "CircularDependencyError: self self",
      "ScopeError: cache helper session",
    ],
  );
});

Deno.test("each singleton that captures is reported, through lazy and optional too", () => {
  assertEquals(
    problemsOf(
      ["session", [], "scoped"],
      ["helper", [lazy("one"), optional("session")]],
      ["one", ["helper"], "singleton"],
      ["two", [lazy("helper")], "singleton"],
      ["above", ["two"], "singleton"],
    ).sort(),
    ["ScopeError: one helper session", "ScopeError: two helper session"],
  );
});

Deno.test("diamonds and cycles broken by lazy are no problem", () => {
  assertEquals(problemsOf(["a", ["b", "c"]], ["b", ["d"]], ["c", ["d"]], ["d", [lazy("a")]]), []);
});

Deno.test("an open container finds the same problems when it resolves", () => {
  const container = new Container()
    .bind("hen", String, { inject: ["egg"] }).bind("egg", String, { inject: ["hen"] })
    .bind("session", () => 1, SCOPED).alias("helper", "session")
    .bind("cache", String, { inject: ["helper"], ...SINGLETON });
  const scope = container.scope();
  assertEquals(scope.resolve("helper"), 1);
  for (let attempt = 0; attempt < 2; attempt++) {
    const error = assertThrows(() => scope.resolve("hen"), CircularDependencyError);
    assertEquals(error.cycle, ["hen", "egg", "hen"]);
    assertThrows(() => scope.resolve("cache"), ScopeError, "cache -> helper -> session");
  }
  assertThrows(() => scope.resolve(["a", 1]), ResolutionError, "[a, 1] is not bound");
});

for (const lifecycle of Object.values(Lifecycle)) {
  Deno.test(`a cycle hidden in ${lifecycle} factories has its path`, () => {
    const container = new Container()
      .bind("app", String, { inject: ["hen"] })
      .bind("hen", String, { inject: ["egg"], lifecycle })
      .bind("egg", (r) => r.resolve("chick"), { inject: [Resolver], lifecycle })
      .bind("chick", (hen) => hen(), { inject: [lazy("hen")], lifecycle });
    for (let attempt = 0; attempt < 2; attempt++) {
      const error = assertThrows(() => container.scope().resolve("app"), CircularDependencyError);
      assertEquals(error.cycle, ["hen", "egg", "chick", "hen"]);
      assertEquals(error.path, ["app", ...error.cycle]);
    }
  });
}

Deno.test("a factory that catches a cycle sees the token that closed it", () => {
  const container = new Container();
  container.bind(
    "a",
    () => assertThrows(() => container.resolve("a"), CircularDependencyError).cycle,
  );
  assertEquals(container.resolve("a"), ["a", "a"]);
});

Deno.test("two tokens with one name are not a cycle", () => {
  const [outer, inner] = [Symbol("x"), Symbol("x")];
  const container = new Container().alias(outer, inner).alias(inner, "a").alias("a", "a");
  const error = assertThrows(() => container.resolve(outer), CircularDependencyError);
  assertEquals(error.cycle, ["a", "a"]);
});

Deno.test("a failing factory gives the path and the cause, and is tried again", () => {
  for (const cause of [new TypeError("no route"), "text", undefined, Object.create(null)]) {
    let fail = true;
    const container = new ContainerBuilder()
      .bind("db", () => {
        if (fail) throw cause;
        return "up";
      }, SINGLETON)
      .bind("repo", (r) => r.resolve("db"), { inject: [Resolver] })
      .bind("app", (repo) => repo, { inject: ["repo"], ...SINGLETON })
      .build();
    const error = assertThrows(() => container.resolve("app"), ResolutionError, "db failed: ");
    assertEquals(error.path, ["app", "repo", "db"]);
    assertStrictEquals(error.cause, cause);
    fail = false;
    assertEquals(container.resolve("app"), "up");
  }
});

function chain(length: number, options = {}): Container {
  const builder = new ContainerBuilder().bindValue("n0", 0);
  for (let i = length; i > 0; i--) {
    builder.bind(`n${i}`, (n) => n as number + 1, { inject: [`n${i - 1}`], ...options });
  }
  return builder.build();
}

Deno.test("a chain too deep for the stack builds, and gets a clear error", async () => {
  for (const options of [{}, SINGLETON, SCOPED]) {
    const scope = chain(30_000, options).scope();
    const message = "too deep for the call stack";
    const error = assertThrows(() => scope.resolve("n30000"), ResolutionError, message);
    assert(error.message.length < 400, error.message);
    await assertRejects(() => scope.resolveAsync("n30000"), ResolutionError, message);
    assertEquals(scope.resolve("n500"), 500);
  }
});

Deno.test("10,000 chained singletons resolve from the bottom, and async ones from the top", async () => {
  const container = chain(10_000, SINGLETON);
  for (let i = 0; i <= 10_000; i++) assertEquals(container.resolve(`n${i}`), i);
  assertEquals(await chain(10_000, { async: true }).resolveAsync("n10000"), 10_000);
});

Deno.test("a factory's own runaway recursion is not blamed on the chain", () => {
  const forever = (): number => forever() + 1;
  const container = new Container().bind("a", forever);
  const error = assertThrows(() => container.resolve("a"), ResolutionError, "a failed: ");
  assertInstanceOf(error.cause, RangeError);
});

Deno.test("a graph with 2^100 paths builds, because no node is checked twice", () => {
  const rows: Row[] = [["n0"], ["unused", [], "scoped"], ["top", ["n100"], "singleton"]];
  for (let i = 1; i <= 100; i++) rows.push([`n${i}`, [`n${i - 1}`, `n${i - 1}`]]);
  assertEquals(problemsOf(...rows), []);
});
