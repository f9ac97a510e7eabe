// Checks the shape of a config. It touches no file and runs no user code.

import { didYouMean } from "../../text/did_you_mean.ts";
import { type Lifecycle, LIFECYCLES } from "../lifecycle.ts";
import type { Problems } from "./problems.ts";
import { BindingSpec, type ConfigKeys, ContainerConfig } from "./schema.ts";

type Table = Record<string, unknown>;

/** The parts of a config that have the right shape, each with its key. */
export interface Entries {
  readonly modules: { readonly key: string; readonly name: string }[];
  /** Where nothing was reported, each `spec` is whole. */
  readonly bindings: { readonly key: string; readonly spec: Partial<BindingSpec> }[];
}

export function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export function checkConfig(config: unknown, problems: Problems): Entries {
  const entries: Entries = { modules: [], bindings: [] };
  if (!isTable(config)) {
    problems.add("", `must hold a table with the key "bindings", not ${describe(config)}`);
    return entries;
  }
  // `$schema` is for editors.
  const { $schema: _, ...own } = config;
  checkKeys(own, ContainerConfig, "", problems);
  for (const [key, name] of itemsOf(config, "modules", problems)) {
    if (isName(name, key, problems)) entries.modules.push({ key, name });
  }
  for (const [key, spec] of itemsOf(config, "bindings", problems)) {
    if (isTable(spec)) entries.bindings.push({ key, spec: checkBinding(spec, key, problems) });
    else {problems.add(
        key,
        `must be a table of token, factory and lifecycle, not ${describe(spec)}`,
      );}
  }
  return entries;
}

function checkBinding(table: Table, at: string, problems: Problems): Partial<BindingSpec> {
  checkKeys(table, BindingSpec, `${at}.`, problems);
  const spec: Partial<BindingSpec> = {};
  for (const key of ["token", "factory"] as const) {
    const name = table[key];
    if (name !== undefined && isName(name, `${at}.${key}`, problems)) spec[key] = name;
  }
  const { lifecycle } = table;
  if (LIFECYCLES.includes(lifecycle as Lifecycle)) spec.lifecycle = lifecycle as Lifecycle;
  else if (lifecycle !== undefined) {
    const hint = typeof lifecycle === "string" ? didYouMean(lifecycle, LIFECYCLES) : "";
    const wanted = `one of ${LIFECYCLES.join(", ")}`;
    problems.add(`${at}.lifecycle`, `must be ${wanted}, not ${describe(lifecycle)}${hint}`);
  }
  for (const key of ["async_factory", "auto_inject"] as const) {
    const flag = table[key];
    if (flag === undefined || typeof flag === "boolean") spec[key] = flag;
    else problems.add(`${at}.${key}`, `must be true or false, not ${describe(flag)}`);
  }
  return spec;
}

function checkKeys<T>(table: Table, keys: ConfigKeys<T>, prefix: string, problems: Problems): void {
  const known: string[] = [...keys.requiredKeys, ...keys.optionalKeys];
  for (const key of Object.keys(table)) {
    if (known.includes(key)) continue;
    const hint = key === "modules"
      ? "; it belongs at the top level, once (in TOML, above the first [[bindings]])"
      : didYouMean(key, known) || `; the keys are ${known.join(", ")}`;
    problems.add(prefix + key, `is not a known key${hint}`);
  }
  for (const key of keys.requiredKeys) {
    if (table[key] === undefined) problems.add(prefix + key, `is missing; add ${REMEDIES[key]}`);
  }
}

const REMEDIES: Record<string, string> = {
  bindings: "it, as an empty list if there are none",
  token: 'a name such as "./services.ts#Clock", or an alias such as "clock"',
  factory: 'the name of a class or a function, such as "./services.ts#Clock"',
  lifecycle: "transient, singleton or scoped",
};

function itemsOf(config: Table, key: string, problems: Problems): [string, unknown][] {
  const list = config[key];
  if (Array.isArray(list)) return Array.from(list, (item, index) => [`${key}[${index}]`, item]);
  if (list !== undefined) {
    const hint = key === "bindings" && isTable(list) ? " (in TOML, write [[bindings]])" : "";
    problems.add(key, `must be a list, which may be [], not ${describe(list)}${hint}`);
  }
  return [];
}

function isName(value: unknown, key: string, problems: Problems): value is string {
  if (typeof value === "string" && value !== "" && value === value.trim()) return true;
  problems.add(key, `must be a name, as text with no space around it, not ${describe(value)}`);
  return false;
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isTable(value)) return "a table";
  if (typeof value === "function") return "a function";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
