import minimist from "minimist";

export interface ParseOptions {
  boolean?: string[];
  string?: string[];
  collect?: string[];
  alias?: Record<string, string>;
  unknown?: (arg: string) => unknown;
}

export function parseArgs(
  args: string[],
  options: ParseOptions = {},
): { _: (string | number)[]; [flag: string]: unknown } {
  const parsed = minimist(args, options);
  // minimist collects every repeated flag; @std collects the named ones and keeps the last otherwise.
  for (const name of options.string ?? []) {
    if (name === "_") continue;
    const values = [parsed[name] ?? []].flat();
    if (options.collect?.includes(name)) parsed[name] = values;
    else if (values.length > 1) parsed[name] = values.at(-1);
  }
  return parsed;
}
