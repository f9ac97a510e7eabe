import { dirName } from "../base/paths.ts";
import type { Component, Config } from "../config/types.ts";
import { readTextIfExists } from "../files/disk.ts";
import { compilePatterns, type PatternList } from "./patterns.ts";

interface Matcher {
  order: number;
  component: Component;
  paths: PatternList;
  excluded: PatternList;
}

/** Which components' patterns match a file. Only those with a fitting literal prefix are tried. */
export class Ownership {
  readonly #byPrefix = new Map<string, Set<Matcher>>();
  readonly #remembered = new Map<string, Component[]>();
  readonly #submodules: ReadonlySet<string>;

  constructor(components: Component[], submodules: Iterable<string> = []) {
    this.#submodules = new Set(submodules);
    for (const [order, component] of components.entries()) {
      const paths = compilePatterns(component.paths);
      const matcher = {
        order,
        component,
        paths,
        excluded: compilePatterns(component.exclude_paths),
      };
      for (const prefix of paths.prefixes) {
        this.#byPrefix.set(prefix, (this.#byPrefix.get(prefix) ?? new Set<Matcher>()).add(matcher));
      }
    }
  }

  /** Every component that matches, in the config's order. */
  matching(file: string): Component[] {
    let components = this.#remembered.get(file);
    if (!components) this.#remembered.set(file, components = this.#match(file));
    return components;
  }

  #match(file: string): Component[] {
    // Git lists a submodule as a file, and people write patterns for it as for a directory.
    const path = this.#submodules.has(file) ? `${file}/.git` : file;
    const candidates = new Set(this.#byPrefix.get(""));
    for (let prefix = file; prefix !== "" && prefix !== "/"; prefix = dirName(prefix)) {
      for (const matcher of this.#byPrefix.get(prefix) ?? []) candidates.add(matcher);
    }
    return [...candidates]
      .filter(({ paths, excluded }) => paths.matches(path) && !excluded.matches(path))
      .sort((a, b) => a.order - b.order)
      .map(({ component }) => component);
  }
}

/** The ownership of a config whose root is `prefix` below the repository's `top`. */
export function readOwnership(
  config: Config,
  { top, prefix }: { top: string; prefix: string },
): Ownership {
  const gitmodules = readTextIfExists(top, ".gitmodules")?.text ?? "";
  const submodules = [...gitmodules.matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm)]
    .map(([, path]) => path!).filter((path) => path.startsWith(prefix))
    .map((path) => path.slice(prefix.length));
  return new Ownership(config.components, submodules);
}
