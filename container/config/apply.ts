// Puts a config's modules and bindings, once imported, into a builder.

import { type Binding, merge, toFactoryBinding } from "../binding.ts";
import type { ContainerBuilder, Module } from "../builder.ts";
import type { BindOptions } from "../factory.ts";
import { isToken, keyOf, nameOf, type Token } from "../token.ts";
import type { Problems } from "./problems.ts";
import type { BindingSpec } from "./schema.ts";

/** An entry of `bindings`, with what its names stand for. */
export interface ImportedBinding {
  readonly key: string;
  readonly spec: BindingSpec;
  readonly token: unknown;
  readonly factory: unknown;
}

export function installModule(
  builder: ContainerBuilder,
  { key, value }: { key: string; value: unknown },
  problems: Problems,
): void {
  if (typeof (value as Module | undefined)?.register !== "function") {
    return problems.add(key, "is not a module; export a function register(builder) from it");
  }
  try {
    builder.install(value as Module);
  } catch (error) {
    problems.add(key, "failed to register", error);
  }
}

/** Each binding replaces a module's, but not an earlier entry's. */
export function applyBindings(
  builder: ContainerBuilder,
  entries: readonly ImportedBinding[],
  problems: Problems,
): void {
  const earlier = new Map<unknown, { key: string; binding: Binding }>();
  for (const entry of entries) {
    const binding = checkedBinding(entry, problems);
    if (!binding) continue;
    const first = earlier.get(keyOf(binding.token)) ?? { key: entry.key, binding };
    earlier.set(keyOf(binding.token), first);
    try {
      merge(first.binding, binding);
    } catch {
      problems.add(`${entry.key}.token`, `is bound by ${first.key} already; remove one of them`);
      continue;
    }
    const token = entry.token as Token;
    const method = builder.has(token) ? "override" : "bind";
    builder[method](token, entry.factory as () => unknown, optionsOf(entry.spec));
  }
}

function optionsOf(
  { lifecycle, async_factory, auto_inject }: BindingSpec,
): BindOptions<unknown, readonly []> {
  return { lifecycle, async: async_factory || undefined, inject: auto_inject ? undefined : [] };
}

function checkedBinding(
  { key, spec, token, factory }: ImportedBinding,
  problems: Problems,
): Binding | undefined {
  if (!isToken(token)) {
    return problems.add(`${key}.token`, `is ${nameOf(token)}; name a class or a token()`);
  }
  if (typeof factory !== "function") {
    return problems.add(`${key}.factory`, "is not a class or a function; bind values in a module");
  }
  let marked: Binding;
  try {
    marked = toFactoryBinding(token, factory);
  } catch (error) {
    return problems.add(`${key}.factory`, "has a bad inject list", error);
  }
  // Either mistake would otherwise fill the parameters with undefined.
  const name = nameOf(factory);
  if (spec.auto_inject && factory.length > 0 && !("inject" in factory)) {
    const remedy = "give it static inject = uses(...), or wrap it in inject([...], factory)";
    return problems.add(`${key}.auto_inject`, `is set, but ${name} declares nothing; ${remedy}`);
  }
  const needs = marked.edges.slice(0, factory.length).find((edge) => edge.mode !== "optional");
  if (needs && !spec.auto_inject) {
    return problems.add(
      `${key}.auto_inject`,
      `must be true, as ${name} needs ${nameOf(needs.token)}`,
    );
  }
  return toFactoryBinding(token, factory, optionsOf(spec));
}
