import { AsyncLocalStorage } from "node:async_hooks";
import { ScopeError } from "../errors.ts";
import type { Scope } from "../scope.ts";

const storage = new AsyncLocalStorage<Scope>();

/**
 * Makes a scope the {@linkcode currentScope} of an action, and of all that the action awaits. It
 * does not close the scope.
 *
 * @example
 * ```ts
 * import { Container } from "@wharf/wharf";
 * import { currentScope, runInScope } from "@wharf/wharf/http";
 * import { assertStrictEquals } from "@std/assert";
 *
 * using scope = new Container().scope();
 * await runInScope(scope, async () => {
 *   await Promise.resolve();
 *   assertStrictEquals(currentScope(), scope);
 * });
 * ```
 *
 * @param scope The scope to make current.
 * @param action A job, a test, or any other unit of work.
 * @returns What the action returns.
 */
export function runInScope<T>(scope: Scope, action: () => T): T {
  return storage.run(scope, action);
}

/**
 * The scope of the request being handled, where `withScope` has `ambient: true`, or of the nearest
 * {@linkcode runInScope}.
 *
 * @example
 * ```ts
 * import { ContainerBuilder } from "@wharf/wharf";
 * import { currentScope, withScope } from "@wharf/wharf/http";
 * import { assertEquals } from "@std/assert";
 *
 * const container = new ContainerBuilder().declareScopeValue(Request).build();
 * const method = () => currentScope().resolve(Request).method;
 * const handler = withScope(container, () => new Response(method()), { ambient: true });
 * assertEquals(await (await handler(new Request("http://localhost/"))).text(), "GET");
 * ```
 *
 * @returns The scope.
 * @throws {ScopeError} If there is none.
 */
export function currentScope(): Scope {
  const scope = storage.getStore();
  if (scope) return scope;
  throw new ScopeError(
    "There is no current scope: give withScope ambient: true, or use runInScope",
  );
}
