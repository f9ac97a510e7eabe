import { WharfError } from "./errors.ts";
import { nameOf } from "./token.ts";

/** What {@linkcode deprecate} tells the caller. */
export interface Deprecation {
  /** The symbol's public name. The default is the function's or class's own. */
  name?: string;
  /** What to use instead. Without one, the caller is told to drop the call. */
  replacement?: string;
  /** The version that removes the symbol, such as `"1.3.0"`. */
  removal: string;
}

const SETTING = "WHARF_DEPRECATIONS";

/**
 * Wraps a function or a class so that its first use warns on the console, with the caller's
 * location. With `WHARF_DEPRECATIONS=error` in the environment, each use throws instead.
 *
 * @example
 * ```ts
 * import { deprecate } from "@wharf/wharf";
 * import { assertEquals } from "@std/assert";
 *
 * const add = (a: number, b: number) => a + b;
 * const plus = deprecate(add, { name: "plus", replacement: "add", removal: "1.3.0" });
 * assertEquals(plus(1, 2), 3); // warns: plus is deprecated; use add instead. ...
 * ```
 *
 * @param target The function or class, which is not changed.
 * @param deprecation What the warning says.
 * @returns A stand-in with the same type, properties and instances.
 */
export function deprecate<
  T extends ((...args: never) => unknown) | (abstract new (...args: never) => unknown),
>(target: T, deprecation: Deprecation): T {
  if (typeof target !== "function" || !deprecation?.removal) {
    throw new WharfError(
      `Cannot deprecate ${nameOf(target)}: give a function or a class, and a removal version`,
    );
  }
  const { name = nameOf(target), replacement, removal } = deprecation;
  const advice = replacement ? `use ${replacement} instead` : "no replacement, drop the call";
  let warned = false;

  function announce(): void {
    if (warned) return;
    const message = `${name} is deprecated; ${advice}. It will be removed in ${removal}. ` +
      `Called from ${findCaller(new Error().stack)}`;
    const setting = readSetting() || "warn";
    if (setting === "error") throw new WharfError(message);
    warned = true;
    const mistake = setting === "warn" ? "" : ` (${SETTING} is "${setting}": use warn or error)`;
    console.warn(`DeprecationWarning: ${message}${mistake}`);
  }
  return new Proxy(target, {
    apply(original, self, args): unknown {
      announce();
      return Reflect.apply(original, self, args);
    },
    construct(original, args, newTarget): object {
      announce();
      return Reflect.construct(original, args, newTarget);
    },
  });
}

/** The first location after `announce` and the trap, passing over the container's own frames. */
function findCaller(stack = ""): string {
  const [own = "", , ...callers] = stack.split("\n").flatMap((line) =>
    /(?:\(|@|^\s*at (?!.*\)$)(?:async )?)(.+:\d+:\d+)\)?$/.exec(line)?.[1] ?? []
  );
  const folder = /^(.*)deprecate\.\w+:/.exec(own)?.[1];
  return callers.find((caller) => !folder || !caller.startsWith(folder)) ?? "an unknown location";
}

function readSetting(): string | undefined {
  const { Deno, process } = globalThis as {
    Deno?: { permissions: { querySync(request: object): { state: string } } };
    process?: { env?: Record<string, string | undefined> };
  };
  // A warning must never prompt for a permission.
  const permission = Deno?.permissions.querySync({ name: "env", variable: SETTING });
  return permission && permission.state !== "granted" ? undefined : process?.env?.[SETTING];
}
