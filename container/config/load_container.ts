import { ContainerBuilder } from "../builder.ts";
import type { Container } from "../container.ts";
import { applyBindings, type ImportedBinding, installModule } from "./apply.ts";
import { checkConfig, type Entries } from "./check.ts";
import { isAlias, type Load, type Locate, locateInModules, locateInTable } from "./names.ts";
import { toUrl } from "./platform.ts";
import { Problems } from "./problems.ts";
import { readConfig } from "./read.ts";
import type { BindingSpec, ContainerConfig } from "./schema.ts";

/** The options of {@linkcode loadContainer}. */
export interface LoadOptions {
  /**
   * What each name in the config stands for, keyed as it is written there. With this table nothing
   * is imported, which suits bundles and compiled binaries.
   */
  names?: Record<string, unknown>;
  /**
   * The folder that relative names start from. The default is the config file's, or for an object
   * the working directory.
   */
  base?: string | URL;
}

/**
 * Builds a sealed container from a TOML, JSON or YAML file, or from an object of the same shape.
 * Loading imports and runs the code that the config names, so trust it as you trust code.
 *
 * @example
 * ```ts
 * import { loadContainer } from "@wharf/wharf";
 * import { assertInstanceOf } from "@std/assert";
 *
 * class Clock {}
 * using container = await loadContainer(
 *   { bindings: [{ token: "clock", factory: "app.Clock", lifecycle: "singleton" }] },
 *   { names: { "app.Clock": Clock } },
 * );
 * assertInstanceOf(container.resolve("clock"), Clock);
 * ```
 *
 * @param source A path, a `file:` URL, or a config.
 * @param options Where names are looked up.
 * @returns The container, checked as by `build()`.
 * @throws {ConfigurationError} With each problem by key. All that can be found without user code is
 * reported before any is imported.
 * @throws {BindingError} If the graph has a missing dependency, a cycle or a captured scoped service.
 */
export async function loadContainer(
  source: string | URL | ContainerConfig,
  options: LoadOptions = {},
): Promise<Container> {
  const isFile = typeof source === "string" || source instanceof URL;
  const problems = new Problems(isFile ? String(source) : "config");
  const url = isFile ? await toUrl(source) : undefined;
  const config = url ? await readConfig(url, problems) : source;
  problems.throwIfAny();

  const entries = checkConfig(config, problems);
  const locate = options.names
    ? locateInTable(options.names, problems)
    : locateInModules(await baseOf(options.base, url), problems);
  const loads = await locateAll(entries, locate);
  problems.throwIfAny();

  // One at a time, so that modules run in the order of the file.
  const values = new Map<string, unknown>();
  for (const [key, load] of loads) values.set(key, await load!());
  problems.throwIfAny();

  const builder = new ContainerBuilder();
  for (const { key } of entries.modules) {
    installModule(builder, { key, value: values.get(key) }, problems);
  }
  const bindings = entries.bindings.map(({ key, spec }): ImportedBinding => ({
    key,
    spec: spec as BindingSpec,
    token: isAlias(spec.token!) ? spec.token : values.get(`${key}.token`),
    factory: values.get(`${key}.factory`),
  }));
  applyBindings(builder, bindings, problems);
  problems.throwIfAny();
  return builder.build();
}

async function baseOf(folder: string | URL | undefined, file: URL | undefined): Promise<URL> {
  if (folder === undefined && file) return file;
  const url = await toUrl(folder ?? ".");
  if (!url.pathname.endsWith("/")) url.pathname += "/";
  return url;
}

/** By the key of each name. */
async function locateAll(entries: Entries, locate: Locate): Promise<Map<string, Load | undefined>> {
  const loads = new Map<string, Load | undefined>();
  for (const { key, name } of entries.modules) loads.set(key, await locate(name, key, true));
  for (const { key, spec } of entries.bindings) {
    for (const field of ["token", "factory"] as const) {
      const name = spec[field];
      if (name === undefined || field === "token" && isAlias(name)) continue;
      loads.set(`${key}.${field}`, await locate(name, `${key}.${field}`));
    }
  }
  return loads;
}
