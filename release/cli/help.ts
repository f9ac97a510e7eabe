import { type Command, COMMANDS, type Flag, HELP_FLAG, VERSION_FLAG } from "./table.ts";

export function mainHelp(): string {
  return [
    "wharf releases the components of a monorepo from its conventional commits or change files.",
    "Usage: wharf COMMAND [flags]",
    `Commands:\n${columns(COMMANDS.map(({ name, help }) => [name, help]))}`,
    `Flags:\n${flagColumns([HELP_FLAG, VERSION_FLAG])}`,
    "Examples:\n  wharf init\n  wharf plan\n  wharf bump --commit --tag --push",
    "Run `wharf COMMAND --help` for a command's flags.",
  ].join("\n\n");
}

export function commandHelp(command: Command): string {
  return [
    `${command.help}.`,
    `Usage: ${usageOf(command)}`,
    `Flags:\n${flagColumns([...command.flags, HELP_FLAG])}`,
    `Examples:\n${command.examples.map((example) => `  wharf ${example}`).join("\n")}`,
  ].join("\n\n");
}

function usageOf({ name, argument, flags }: Command): string {
  const words = ["wharf", name];
  if (argument) words.push(argument.optional ? `[${argument.name}]` : argument.name);
  if (flags.length > 0) words.push("[flags]");
  return words.join(" ");
}

function flagColumns(flags: Flag[]): string {
  return columns(flags.map((flag) => [spellingsOf(flag), descriptionOf(flag)]));
}

/** Such as `-o, --output FORMAT`. Without a short form it is indented, so that long forms line up. */
function spellingsOf({ name, short, value }: Flag): string {
  const shortForm = short ? `-${short}, ` : "    ";
  const longForm = value ? `--${name} ${value}` : `--${name}`;
  return shortForm + longForm;
}

function descriptionOf({ help, choices, repeatable }: Flag): string {
  let description = help;
  if (choices) {
    const [byDefault, ...others] = choices;
    description += `: ${[`${byDefault} (default)`, ...others].join(", ")}`;
  }
  if (repeatable) description += " (repeatable)";
  return description;
}

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}
