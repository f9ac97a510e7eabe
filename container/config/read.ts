// From a file to unchecked data.

import { decodeText } from "../../text/encoding.ts";
import { isTable } from "./check.ts";
import { isNotFound, readFile } from "./platform.ts";
import type { Problems } from "./problems.ts";

const PARSERS: Record<string, (text: string) => unknown> = {
  toml: parseToml,
  json: (text) => JSON.parse(text),
  yaml: parseYaml,
  yml: parseYaml,
};

/** The file's data, or undefined after adding a problem. */
export async function readConfig(url: URL, problems: Problems): Promise<unknown> {
  const format = /\.(toml|json|ya?ml)$/i.exec(url.pathname)?.[1]?.toLowerCase();
  if (!format) return problems.add("", "must end in .toml, .json, .yaml or .yml");
  if (url.protocol !== "file:") {
    return problems.add("", "is not local; fetch it, and give loadContainer the parsed object");
  }
  let text: string;
  try {
    text = decodeText(await readFile(url)).text.replace(/\r\n?/g, "\n");
  } catch (error) {
    return isNotFound(error)
      ? problems.add("", `does not exist (looked for ${url.href})`)
      : problems.add("", "cannot be read", error);
  }
  if (!text.trim()) return {};
  try {
    // YAML that is all comments is null.
    return await PARSERS[format]!(text) ?? {};
  } catch (error) {
    return problems.add("", `is not valid ${format.toUpperCase()}`, error);
  }
}

async function parseYaml(text: string): Promise<unknown> {
  return (await import("@std/yaml/parse")).parse(text);
}

async function parseToml(text: string): Promise<unknown> {
  const config = (await import("@std/toml/parse")).parse(text);
  // Written at the end of the file, `modules` is by TOML's rules a key of the last [[bindings]].
  const last: unknown = Array.isArray(config.bindings) && config.bindings.at(-1);
  if (isTable(last) && "modules" in last && !("modules" in config)) {
    config.modules = last.modules;
    delete last.modules;
  }
  return config;
}
