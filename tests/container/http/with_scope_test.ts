import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { Hono } from "hono";
import {
  currentScope,
  type ScopedHandler,
  withScope,
  type WithScopeOptions,
} from "../../../container/http/mod.ts";
import {
  type Container,
  ContainerBuilder,
  provide,
  type Scope,
  ScopeError,
  token,
} from "../../../mod.ts";
import { SCOPED, tick, until } from "../support.ts";

const User = token<string>("user");

class Session {
  static inject = [Request, User] as const;
  closes = 0;
  constructor(readonly request: Request, readonly user: string) {}

  async close(): Promise<void> {
    await undefined;
    this.closes++;
  }
}

/** A server on loopback that records each request's session. */
class Site implements AsyncDisposable {
  readonly sessions: Session[] = [];
  readonly url: string;
  readonly #server: Deno.HttpServer<Deno.NetAddr>;

  constructor(way: Way, handler: ScopedHandler, options: WithScopeOptions = {}) {
    const scoped = withScope(container(), (request, scope) => {
      this.sessions.push(scope.resolve(Session));
      return handler(request, scope);
    }, {
      values: async (request) => [provide(User, await request.headers.get("x-user") ?? "guest")],
      ambient: way === "ambient",
      ...options,
    });
    this.#server = Deno.serve({
      hostname: "127.0.0.1",
      port: 0,
      onListen() {},
      onError: (error) => new Response(String(error), { status: 500 }),
    }, way === "bare" ? (request) => scoped(request) : scoped);
    this.url = `http://127.0.0.1:${this.#server.addr.port}/`;
  }

  async allClosed(count = 1): Promise<void> {
    await until(() => this.sessions.length === count && this.sessions.every((s) => s.closes > 0));
    await tick();
    assertEquals(this.sessions.filter((session) => session.closes !== 1), []);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server.shutdown();
  }
}

function container(): Container {
  return new ContainerBuilder()
    .declareScopeValue(Request).declareScopeValue(User).bindClass(Session, SCOPED).build();
}

function stream(source: UnderlyingDefaultSource<string>): Response {
  return new Response(new ReadableStream(source).pipeThrough(new TextEncoderStream()));
}

/** `bare` passes the request alone, as a server other than Deno's does. */
const WAYS = ["Deno.serve", "bare", "ambient"] as const;
type Way = typeof WAYS[number];

for (const way of WAYS) {
  Deno.test(`${way}: the scope stays open until the body has been sent`, async () => {
    const gate = Promise.withResolvers<void>();
    await using site = new Site(way, (_, scope) =>
      stream({
        start: (controller) => controller.enqueue("hello "),
        async pull(controller) {
          await gate.promise;
          controller.enqueue(scope.resolve(Session).user);
          controller.close();
        },
      }));
    const response = await fetch(site.url);
    await tick();
    assertEquals(site.sessions[0]!.closes, 0);
    gate.resolve();
    assertEquals(await response.text(), "hello guest");
    await site.allClosed();
  });

  Deno.test(`${way}: status and headers pass through, with a body, with none, and for HEAD`, async () => {
    const headers: [string, string][] = [["set-cookie", "a=1"], ["set-cookie", "b=2"]];
    await using site = new Site(
      way,
      ({ method }) => new Response(method === "PUT" ? null : "made", { status: 201, headers }),
    );
    for (const [method, body] of [["GET", "made"], ["PUT", ""], ["HEAD", ""]]) {
      const response = await fetch(site.url, { method });
      assertEquals([response.status, await response.text()], [201, body]);
      assertEquals(response.headers.getSetCookie(), ["a=1", "b=2"]);
    }
    await site.allClosed(3);
  });

  Deno.test(`${way}: the scope closes when the handler throws`, async () => {
    await using site = new Site(way, () => Promise.reject(new RangeError("no")));
    assertEquals(await (await fetch(site.url)).text(), "RangeError: no");
    await site.allClosed();
  });

  Deno.test(`${way}: the scope closes when the body fails`, async () => {
    await using site = new Site(way, () => stream({ pull: () => Promise.reject(new Error("no")) }));
    await assertRejects(async () => await (await fetch(site.url)).text());
    // Some clients try again after a broken connection.
    await site.allClosed(Math.max(site.sessions.length, 1));
  });

  Deno.test(`${way}: the scope closes when the client leaves an endless body`, async () => {
    await using site = new Site(
      way,
      () => stream({ start: (controller) => controller.enqueue("…") }),
    );
    await (await fetch(site.url)).body!.cancel();
    await site.allClosed();
  });

  for (const closeUnderHandler of [false, true]) {
    const when = closeUnderHandler ? "at once, if asked" : "when the handler returns";
    Deno.test(`${way}: a client that leaves early closes the scope ${when}`, async () => {
      const gate = Promise.withResolvers<void>();
      await using site = new Site(way, async () => (await gate.promise, stream({})), {
        closeUnderHandler,
      });
      const client = new AbortController();
      const left = assertRejects(() => fetch(site.url, { signal: client.signal }));
      await until(() => site.sessions.length > 0);
      const { signal } = site.sessions[0]!.request;
      client.abort();
      await left;
      await until(() => signal.aborted);
      await tick();
      assertEquals(site.sessions[0]!.closes, closeUnderHandler ? 1 : 0);
      gate.resolve();
      await site.allClosed();
    });
  }

  Deno.test(`${way}: 2,000 Hono requests, 100 at a time, share nothing and close everything`, async () => {
    const app = new Hono<{ Bindings: { scope: Scope } }>().get("/:id", async (c) => {
      await tick();
      const session = (way === "ambient" ? currentScope() : c.env.scope).resolve(Session);
      return c.json([session.user, session.request === c.req.raw, session.closes]);
    });
    await using site = new Site(way, (request, scope) => app.fetch(request, { scope }));
    let next = 0;
    await Promise.all(Array.from({ length: 100 }, async () => {
      while (next < 2000) {
        const user = `user${next++}`;
        const response = await fetch(site.url + user, { headers: { "x-user": user } });
        assertEquals(await response.json(), [user, true, 0]);
      }
    }));
    assertEquals(new Set(site.sessions).size, 2000);
    await site.allClosed(2000);
  });

  Deno.test(`${way}: a WebSocket upgrade works, and closes its scope`, async () => {
    await using site = new Site(way, (request) => {
      const { socket, response } = Deno.upgradeWebSocket(request);
      socket.onopen = () => socket.close(1000, "bye");
      return response;
    });
    const socket = new WebSocket(site.url.replace("http", "ws"));
    assertEquals(
      await new Promise((resolve) => socket.onclose = (event) => resolve(event.reason)),
      "bye",
    );
    await site.allClosed();
  });
}

Deno.test("Deno.serve keeps the Content-Length of a fixed body", async () => {
  await using site = new Site("Deno.serve", () => new Response("12345"));
  const response = await fetch(site.url);
  assertEquals([response.headers.get("content-length"), await response.text()], ["5", "12345"]);
});

Deno.test("the ambient scope is opt-in, and reaches a streamed body", async () => {
  assertThrows(currentScope, ScopeError, "ambient: true");
  let pulls = 0;
  const handler = () =>
    new Response(
      new ReadableStream({
        pull(controller) {
          if (++pulls > 5) return controller.close();
          controller.enqueue(new TextEncoder().encode(currentScope().resolve(User)[0]));
        },
      }),
    );
  await using ambient = new Site("ambient", handler);
  assertEquals(await (await fetch(ambient.url)).text(), "ggggg");
  await using plain = new Site("Deno.serve", () => Response.json(currentScope()));
  assertEquals((await (await fetch(plain.url)).text()).startsWith("ScopeError"), true);
});

Deno.test("an aborted request closes the scope of a body that nobody reads", async () => {
  const client = new AbortController();
  let session: Session | undefined;
  const handler = withScope(
    container(),
    (_, scope) => (session = scope.resolve(Session), stream({})),
    {
      values: () => [provide(User, "u")],
    },
  );
  const response = await handler(new Request("http://localhost/", { signal: client.signal }));
  client.abort();
  await until(() => session!.closes === 1);
  await assertRejects(() => response.text(), DOMException);
});

Deno.test("a failure to close goes to onCloseError, and hides neither response nor error", async () => {
  const failures: string[] = [];
  const cause = new Error("handler");
  const broken = new ContainerBuilder().bind(
    "db",
    () => ({ close: () => Promise.reject("stuck") }),
    SCOPED,
  ).build();
  const handler = withScope(broken, ({ method }, scope) => {
    scope.resolve("db");
    if (method === "PUT") throw cause;
    return new Response("ok");
  }, {
    onCloseError: (error, request) => failures.push(`${request.method} ${error.errors[0].message}`),
  });
  assertEquals(await (await handler(new Request("http://localhost/"))).text(), "ok");
  await until(() => failures.length > 0);
  assertStrictEquals(
    await assertRejects(() => handler(new Request("http://localhost/", { method: "PUT" }))),
    cause,
  );
  assertEquals(failures, ["GET db failed: stuck", "PUT db failed: stuck"]);
});
