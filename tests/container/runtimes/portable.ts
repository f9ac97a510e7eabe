// What every runtime must be able to do. It is bundled, so it imports only the package.

import {
  AsyncResolver,
  ContainerBuilder,
  deprecate,
  loadContainer,
  provide,
  token,
} from "../../../mod.ts";

export async function exercise(): Promise<unknown[]> {
  const log: unknown[] = [];
  const User = token<string>("user");
  class Pool {
    [Symbol.asyncDispose](): Promise<void> {
      return Promise.resolve(void log.push("pool closed"));
    }
  }
  class Session {
    static inject = [Pool, User] as const;
    constructor(readonly pool: Pool, readonly user: string) {}
    [Symbol.dispose](): void {
      log.push("session closed");
    }
  }
  const container = new ContainerBuilder()
    .declareScopeValue(User)
    .bind(Pool, async () => await new Pool(), { lifecycle: "singleton" })
    .bindClass(Session, { lifecycle: "scoped" })
    .bind(["loop", 1], async (resolver) => (await resolver).resolve(["loop", 1]), {
      inject: [AsyncResolver],
    })
    .build();
  const scope = container.scope([provide(User, "guest")]);
  log.push((await scope.resolveAsync(Session)).user);
  await scope.resolveAsync(["loop", 1]).catch((error) => log.push(error.name));
  // What `using` calls, which Node 20 cannot parse.
  scope[Symbol.dispose]();
  await container[Symbol.asyncDispose]();

  const loaded = await loadContainer(
    { bindings: [{ token: "name", factory: "app.name", lifecycle: "transient" }] },
    { names: { "app.name": () => "loaded" } },
  );
  log.push(loaded.resolve("name"));

  console.warn = (message) =>
    log.push(/^DeprecationWarning: old .* from .+:\d+:\d+$/.test(message));
  deprecate(() => {}, { name: "old", removal: "2.0.0" })();
  return log;
}
