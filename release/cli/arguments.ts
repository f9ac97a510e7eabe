import { didYouMean } from "../../text/did_you_mean.ts";
import { type Command, type Flag, HELP_FLAG, type Invocation } from "./table.ts";

/** A command line that cannot be understood. */
export class UsageError extends Error {}

export function parseInvocation(command: Command, args: string[]): Invocation {
  const flags = [...command.flags, HELP_FLAG];
  const { given, positionals } = readWords(args, flags);
  const values = (name: string) => given.get(name) ?? [];
  const invocation: Invocation = {
    argument: positionals[0],
    values,
    has: (name) => values(name).length > 0,
    value: (name) => values(name).at(-1) ?? flags.find((flag) => flag.name === name)?.choices?.[0],
  };
  if (invocation.has("help")) return invocation;

  for (const { name, choices } of flags) checkChoices(`--${name}`, values(name), choices);
  const { argument } = command;
  const extra = positionals[argument ? 1 : 0];
  if (extra !== undefined) throw new UsageError(`unexpected argument "${extra}"`);
  if (argument && !argument.optional && positionals.length === 0) {
    throw new UsageError(`the argument ${argument.name} is missing`);
  }
  if (argument) checkChoices(argument.name, positionals, argument.choices);
  return invocation;
}

/**
 * Reads words as getopt does. `parseArgs` of @std/cli would take `-ojson`, `-m "- text"` and
 * `--no-changelog` for something else, and pipelines written for multicz use them all.
 */
function readWords(
  args: string[],
  flags: Flag[],
): { given: Map<string, string[]>; positionals: string[] } {
  const given = new Map<string, string[]>();
  const positionals: string[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === "--") {
      positionals.push(...rest.splice(0));
      continue;
    }
    const [, long, short, attached] = /^(?:--([^=]*)|-([^-]))(.+)?$/su.exec(arg) ?? [];
    if (long === undefined && short === undefined) {
      positionals.push(arg);
      continue;
    }
    const flag = flags.find((known) => short ? known.short === short : known.name === long);
    if (!flag) {
      const hint = short ? "" : didYouMean(`--${long}`, flags.map(({ name }) => `--${name}`));
      throw new UsageError(`unknown flag ${short ? `-${short}` : `--${long}`}${hint}`);
    }
    if (flag.value === undefined && attached !== undefined) {
      if (!short) throw new UsageError(`--${flag.name} takes no value`);
      rest.unshift(`-${attached}`);
    }
    const value = flag.value === undefined ? "yes" : attached?.replace(/^=/, "") ?? rest.shift();
    // An unset shell variable must not make `--pre $LABEL --commit` take "--commit" for the label.
    const swallowed = attached === undefined && flags.some(({ name }) => value === `--${name}`);
    if (!value || swallowed) throw new UsageError(`--${flag.name} needs a value, ${flag.value}`);
    given.set(flag.name, [...given.get(flag.name) ?? [], value]);
  }
  return { given, positionals };
}

function checkChoices(name: string, values: string[], choices: string[] | undefined): void {
  const wrong = choices && values.find((value) => !choices.includes(value));
  if (wrong === undefined) return;
  throw new UsageError(`${name} must be one of ${choices!.join(", ")}, not "${wrong}"`);
}
