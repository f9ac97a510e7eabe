import { CORE_SCHEMA, DEFAULT_SCHEMA, FAILSAFE_SCHEMA, load, loadAll } from "js-yaml";

const SCHEMAS = { failsafe: FAILSAFE_SCHEMA, core: CORE_SCHEMA, default: DEFAULT_SCHEMA };

export interface ParseOptions {
  schema?: keyof typeof SCHEMAS;
}

export function parse(content: string, options: ParseOptions = {}): unknown {
  return load(content, { schema: SCHEMAS[options.schema ?? "default"] }) ?? null;
}

export function parseAll(content: string, options: ParseOptions = {}): unknown[] {
  return loadAll(content, null, { schema: SCHEMAS[options.schema ?? "default"] });
}
