import { FAILSAFE_SCHEMA, load, loadAll } from "js-yaml";

export function parse(content: string): unknown {
  return load(content);
}

export function parseAll(content: string, _options: { schema: "failsafe" }): unknown[] {
  return loadAll(content, null, { schema: FAILSAFE_SCHEMA });
}
