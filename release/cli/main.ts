import manifest from "../../deno.json" with { type: "json" };
import { didYouMean } from "../../text/did_you_mean.ts";
import { messageOf, ReleaseError } from "../base/errors.ts";
import { parseInvocation, UsageError } from "./arguments.ts";
import { print, printAside, styled } from "./output.ts";
import { type Command, COMMANDS } from "./table.ts";

const EXIT = { failure: 1, usage: 2, interrupted: 130 };

/** Runs a command line, and returns its exit code. */
export async function main([first, ...args]: string[]): Promise<number> {
  let command: Command | undefined;
  try {
    if (first === "--version" || first === "-V") {
      print(`wharf ${manifest.version}`);
      return 0;
    }
    if (first === "help" && args.length > 0) return await main([args[0]!, "--help"]);
    if (first === undefined || ["--help", "-h", "help"].includes(first)) {
      (first ? print : printAside)((await import("./help.ts")).mainHelp());
      return first ? 0 : EXIT.usage;
    }
    command = commandNamed(first);
    const invocation = parseInvocation(command, args);
    if (!invocation.has("help")) return await (await command.load()).run(invocation) ?? 0;
    print((await import("./help.ts")).commandHelp(command));
    return 0;
  } catch (error) {
    printAside(styled("red", "error: "), messageOf(error));
    const remedy = remedyFor(error, command);
    if (remedy) printAside(styled("cyan", "hint: "), remedy);
    if (error instanceof UsageError) return EXIT.usage;
    return error instanceof ReleaseError && error.code === "interrupted"
      ? EXIT.interrupted
      : EXIT.failure;
  }
}

function commandNamed(name: string): Command {
  const command = COMMANDS.find((known) => known.name === name);
  if (command) return command;
  const hint = didYouMean(name, [...COMMANDS.map((known) => known.name), "--help", "--version"]);
  throw new UsageError(`unknown ${name.startsWith("-") ? "flag" : "command"} ${name}${hint}`);
}

function remedyFor(error: unknown, command: Command | undefined): string | undefined {
  if (error instanceof UsageError) {
    return `see \`wharf ${command ? `${command.name} ` : ""}--help\``;
  }
  if (error instanceof ReleaseError) return error.remedy;
  const isOurs = error instanceof TypeError || error instanceof ReferenceError;
  return isOurs
    ? `this is a fault in wharf; please report it, with this:\n${error.stack}`
    : undefined;
}
