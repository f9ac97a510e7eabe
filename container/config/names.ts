// From a name in a config to the thing that it names, in two steps: locating runs no user code.

import { didYouMean } from "../../text/did_you_mean.ts";
import { importModule, isMissing, scriptEndings } from "./platform.ts";
import type { Problems } from "./problems.ts";

/** Gives what a located name stands for, or a promise of that. It may add a problem instead. */
export type Load = () => unknown;

/** Locates the name at `key`, or adds a problem. A module's name need not name an export. */
export type Locate = (
  name: string,
  key: string,
  isModule?: boolean,
) => Promise<Load | undefined> | Load | undefined;

const DOTTED = /^[\p{L}\p{N}_$-]+(\.[\p{L}\p{N}_$-]+)*$/u;
const SCRIPT = /\.[cm]?[jt]sx?$/;
const PATH = /^\.{0,2}[\\/]/;
const FORMS = '"./file.ts#Export", "jsr:@scope/package#Export" or "folder.file.Export"';

export function isAlias(name: string): boolean {
  return !/[.#]/.test(name);
}

export function locateInTable(table: Record<string, unknown>, problems: Problems): Locate {
  return (name, key) => {
    if (Object.hasOwn(table, name)) return () => table[name];
    const hint = didYouMean(name, Object.keys(table)) || "; add it there";
    return problems.add(key, `is "${name}", which is not in the names option${hint}`);
  };
}

/** `base` is a file or a folder that relative names start from. */
export function locateInModules(base: URL, problems: Problems): Locate {
  return async (name, key, isModule) => {
    const parsed = parseName(name, isModule);
    if (!parsed) {
      const alias = key.endsWith(".token") ? ', or an alias with neither "." nor "#"' : "";
      return problems.add(key, `is "${name}", which is not a name; write ${FORMS}${alias}`);
    }
    const { files, fallback, member } = parsed;
    const urls = files.map((file) => new URL(file, base));
    let specifier = fallback;
    for (const url of urls.toReversed()) if (!await isMissing(url)) specifier = url.href;
    if (specifier !== undefined) return () => load(specifier, member, key, problems);
    const tried = urls.map((url) => url.href).join(" or ");
    const alias = key.endsWith(".token") && DOTTED.test(name)
      ? '; an alias may not hold a "."'
      : "";
    return problems.add(key, `is "${name}", but there is no file ${tried}${alias}`);
  };
}

interface ParsedName {
  /** Where the module may be, in order of preference. */
  readonly files: string[];
  /** What the runtime is asked to import if it is none of them. */
  readonly fallback?: string;
  readonly member?: string;
}

function parseName(name: string, isModule = false): ParsedName | undefined {
  const hash = name.lastIndexOf("#");
  if (hash > 0 && hash < name.length - 1) {
    return { ...parseSpecifier(name.slice(0, hash)), member: name.slice(hash + 1) };
  }
  if (hash >= 0) return;
  if (!DOTTED.test(name) || SCRIPT.test(name)) return isModule ? parseSpecifier(name) : undefined;
  const parts = name.split(".");
  const member = isModule ? undefined : parts.pop();
  if (parts.length === 0) return;
  const files = scriptEndings().map((ending) => `./${parts.join("/")}${ending}`);
  return { files, member, fallback: isAlias(name) ? name : undefined };
}

function parseSpecifier(specifier: string): ParsedName {
  if (PATH.test(specifier) || specifier.startsWith("file:") && URL.canParse(specifier)) {
    return { files: [specifier] };
  }
  if (/^[a-z]:[\\/]/i.test(specifier)) return { files: [`file:///${specifier}`] };
  // "services.ts" is a file if there is one, and "chart.js" a package if not.
  const files = SCRIPT.test(specifier) && !specifier.includes(":") ? [`./${specifier}`] : [];
  return { files, fallback: specifier };
}

async function load(
  specifier: string,
  member: string | undefined,
  key: string,
  problems: Problems,
): Promise<unknown> {
  let exports: Record<string, unknown>;
  try {
    exports = await importModule(specifier);
  } catch (error) {
    return problems.add(key, `cannot be imported from ${specifier}`, error);
  }
  if (member === undefined) return "register" in exports ? exports : exports.default;
  if (member in exports) return exports[member];
  const names = Object.keys(exports);
  const hint = didYouMean(member, names) || `; it exports ${names.join(", ") || "nothing"}`;
  return problems.add(key, `names "${member}", which ${specifier} does not export${hint}`);
}
