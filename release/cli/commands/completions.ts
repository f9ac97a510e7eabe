import { print } from "../output.ts";
import {
  type Command,
  COMMANDS,
  type Flag,
  HELP_FLAG,
  type Invocation,
  VERSION_FLAG,
} from "../table.ts";

const SCRIPTS: Record<string, () => string[]> = { bash, zsh, fish };
const GLOBAL_FLAGS = [HELP_FLAG, VERSION_FLAG];
const LIST_COMPONENTS = String
  .raw`wharf graph -o dot 2>/dev/null | sed -n "s/^  .\([^ ]*\).;$/\1/p"`;

export function run({ argument }: Invocation): void {
  print(SCRIPTS[argument!]!().join("\n"));
}

/** What may stand for a flag's value, or for an argument. */
type Operand = string[] | "file" | "component" | "free";

function operandOf(name: string | undefined, choices: string[] | undefined): Operand {
  if (choices) return choices;
  return name === "FILE" || name === "DIR" ? "file" : name === "NAME" ? "component" : "free";
}

function argumentOf({ argument }: Command): Operand {
  return operandOf(argument?.name, argument?.choices);
}

function formsOf({ name, short }: Flag): string[] {
  return short ? [`-${short}`, `--${name}`] : [`--${name}`];
}

function bash(): string[] {
  const offer = (operand: Operand) => {
    if (operand === "free") return ":";
    if (operand === "file") return "compopt -o default 2>/dev/null";
    return `words=${operand === "component" ? `$(${LIST_COMPONENTS})` : `"${operand.join(" ")}"`}`;
  };
  return [
    "_wharf() {",
    '  local word=${COMP_WORDS[COMP_CWORD]} words="" command=${COMP_WORDS[1]}',
    '  if ((COMP_CWORD == 1)); then command=""; fi',
    '  case "$command ${COMP_WORDS[COMP_CWORD-1]} $word" in',
    `    " "*) ${
      offer([...COMMANDS.map(({ name }) => name), ...GLOBAL_FLAGS.map(({ name }) => `--${name}`)])
    } ;;`,
    ...COMMANDS.flatMap((command) => [
      ...command.flags.filter(({ value }) => value).map((flag) => {
        const patterns = formsOf(flag).map((form) => `"${command.name} ${form} "*`);
        return `    ${patterns.join(" | ")}) ${offer(operandOf(flag.value, flag.choices))} ;;`;
      }),
      `    "${command.name} "*" -"*) ${
        offer([...command.flags, HELP_FLAG].map(({ name }) => `--${name}`))
      } ;;`,
      `    "${command.name} "*) ${offer(argumentOf(command))} ;;`,
    ]),
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    "}",
    "complete -F _wharf wharf",
  ];
}

function zsh(): string[] {
  const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
  const action = (operand: Operand) =>
    Array.isArray(operand)
      ? `(${operand.join(" ")})`
      : { file: "_files", component: "_wharf_components", free: " " }[operand];
  const specs = (flags: Flag[]) =>
    flags.flatMap((flag) => {
      const value = flag.value
        ? `:${flag.value.replaceAll(":", "\\:")}:${action(operandOf(flag.value, flag.choices))}`
        : "";
      return formsOf(flag).map((form) =>
        quoted(`${flag.repeatable ? "*" : ""}${form}[${flag.help}]${value}`)
      );
    });
  return [
    "#compdef wharf",
    `_wharf_components() { compadd -- $(${LIST_COMPONENTS}) }`,
    "_wharf() {",
    "  if ((CURRENT == 2)); then",
    `    local -a commands=(${
      COMMANDS.map(({ name, help }) => quoted(`${name}:${help}`)).join(" ")
    })`,
    `    commands+=(${
      GLOBAL_FLAGS.map(({ name, help }) => quoted(`--${name}:${help}`)).join(" ")
    })`,
    "    _describe command commands",
    "    return",
    "  fi",
    "  shift words",
    "  ((CURRENT--))",
    "  case $words[1] in",
    ...COMMANDS.map((command) => {
      const argument = command.argument
        ? [quoted(`1:${command.argument.name}:${action(argumentOf(command))}`)]
        : [];
      return `    ${command.name}) _arguments -s : ${
        [...specs([...command.flags, HELP_FLAG]), ...argument].join(" ")
      } ;;`;
    }),
    "  esac",
    "}",
    // Loaded from fpath, the file is the function's body; sourced, it has to register itself.
    'if [[ $funcstack[1] == _wharf ]]; then _wharf "$@"; else compdef _wharf wharf; fi',
  ];
}

function fish(): string[] {
  const quoted = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const offer = (operand: Operand) =>
    Array.isArray(operand)
      ? ` -f -a ${quoted(operand.join(" "))}`
      : { file: " -F", component: " -f -a '(__wharf_components)'", free: " -f" }[operand];
  const flagLine = (start: string, flag: Flag) =>
    `${start} -l ${flag.name}${flag.short ? ` -s ${flag.short}` : ""} -d ${quoted(flag.help)}` +
    (flag.value ? ` -r${offer(operandOf(flag.value, flag.choices))}` : "");
  const first = "complete -c wharf -n __fish_use_subcommand";
  return [
    `function __wharf_components; sh -c ${quoted(LIST_COMPONENTS)}; end`,
    "complete -c wharf -f",
    ...GLOBAL_FLAGS.map((flag) => flagLine(first, flag)),
    ...COMMANDS.flatMap((command) => {
      const within = `complete -c wharf -n '__fish_seen_subcommand_from ${command.name}'`;
      return [
        `${first} -a ${command.name} -d ${quoted(command.help)}`,
        ...[...command.flags, HELP_FLAG].map((flag) => flagLine(within, flag)),
        ...(command.argument ? [within + offer(argumentOf(command))] : []),
      ];
    }),
  ];
}
