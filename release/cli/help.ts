import { type Command, COMMANDS, type Flag, HELP_FLAG, VERSION_FLAG } from "./table.ts";

export function mainHelp(): string {
  return [
    "wharf releases the components of a monorepo from its conventional commits.",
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
  const operand = argument && (argument.optional ? `[${argument.name}]` : argument.name);
  return ["wharf", name, operand, flags.length > 0 && "[flags]"].filter(Boolean).join(" ");
}

/** How a flag is written, and what it does. */
function describeFlag(
  { name, short, value, choices, repeatable, help }: Flag,
): [string, string] {
  const options = choices?.map((choice, index) => index === 0 ? `${choice} (default)` : choice);
  return [
    `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`,
    help + (options ? `: ${options.join(", ")}` : "") + (repeatable ? " (repeatable)" : ""),
  ];
}

function flagColumns(flags: Flag[]): string {
  return columns(
    flags.map(describeFlag).map(([form, help]) => [form.replace(/^--/, "    --"), help]),
  );
}

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}
