/**
 * A scope for each HTTP request, for any server that takes a fetch handler.
 *
 * @example
 * ```ts
 * import { ContainerBuilder } from "@wharf/wharf";
 * import { withScope } from "@wharf/wharf/http";
 * import { assertEquals } from "@std/assert";
 *
 * const container = new ContainerBuilder()
 *   .declareScopeValue(Request)
 *   .bind("path", (request) => new URL(request.url).pathname, { inject: [Request] })
 *   .build();
 * const handler = withScope(container, (_request, scope) => Response.json(scope.resolve("path")));
 *
 * const response = await handler(new Request("http://localhost/orders"));
 * assertEquals(await response.json(), "/orders");
 * ```
 *
 * @module
 */

export { currentScope, runInScope } from "./ambient.ts";
export { type ScopedHandler, withScope, type WithScopeOptions } from "./with_scope.ts";
