import minimist from "minimist";

export function parseArgs(
  args: string[],
  options: { string: string[]; collect: string[] },
): Record<string, unknown> {
  const parsed = minimist(args, { string: options.string });
  // minimist makes a list only of a flag that is repeated.
  for (const name of options.collect) parsed[name] = [parsed[name] ?? []].flat();
  return parsed;
}
