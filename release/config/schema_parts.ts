// The pieces that the config schema is made of. Each carries the message that a user will read.

import * as v from "valibot";
import { didYouMean } from "../../text/did_you_mean.ts";
import { messageOf } from "../base/errors.ts";
import { compilePythonRegex } from "../base/python_regex.ts";
import { placeholdersOf } from "../base/template.ts";
import { formatKeyPath, isTable, type KeyPath } from "../files/key_path.ts";

/** Collects a problem at a key. */
export type Report = (path: KeyPath, problem: string) => void;

export const string = v.string("must be a string");
export const text = v.pipe(string, v.nonEmpty("must not be empty"));
export const line = v.pipe(text, v.regex(/^[^\r\n]*$/, "must be one line"));
export const flag = v.boolean("must be true or false");

export function integer(minimum: number) {
  const message = `must be a whole number, ${minimum} or more`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(minimum, message));
}

export function list<Item extends v.GenericSchema>(item: Item) {
  return v.array(item, "must be a list, in [brackets]");
}

export function oneOf<const Options extends readonly string[]>(...options: Options) {
  return v.picklist(
    options,
    ({ input }) =>
      `must be ${options.length > 1 ? "one of " : ""}${options.map((o) => `"${o}"`).join(", ")}` +
      didYouMean(String(input), options),
  );
}

const anyTable = v.custom<Record<string, unknown>>(isTable, "must be a table");

/** A table with these keys alone. An unknown key's issue lists them, so `parseWith` can suggest one. */
export function table<Entries extends v.ObjectEntries>(entries: Entries) {
  const known = v.objectWithRest(entries, v.never(Object.keys(entries).join()), "is required");
  return v.pipe(anyTable, known as v.GenericSchema<Record<string, unknown>>) as v.GenericSchema<
    unknown,
    v.InferOutput<v.ObjectSchema<Entries, undefined>>
  >;
}

export function tableOf<Value extends v.GenericSchema>(value: Value) {
  return v.pipe(anyTable, v.record(v.string(), value));
}

/** A key that may be left out, with the text that editors show for it. */
export function setting<
  Schema extends v.GenericSchema,
  const Fallback extends v.Default<Schema, undefined>,
>(
  schema: Schema,
  fallback: Fallback,
  description: string,
) {
  return v.optional(described(schema, description), fallback);
}

/** A key that is null when left out. */
export function unset<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.nullish(described(schema, description), null);
}

export function described<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.pipe(schema, v.description(description)) as unknown as Schema;
}

/** A string that `check` accepts without throwing. */
export function checked(check: (value: string) => unknown) {
  return v.pipe(
    string,
    v.rawCheck(({ dataset, addIssue }) => {
      try {
        if (dataset.typed) check(dataset.value);
      } catch (error) {
        addIssue({ message: messageOf(error) });
      }
    }),
  );
}

export function checkTemplate(value: string, names: string[]): void {
  const unknown = placeholdersOf(value).find((name) => !names.includes(name));
  if (unknown === "{" || unknown === "}") {
    throw new Error(`has a stray "${unknown}"; write it twice for a literal brace`);
  }
  if (unknown !== undefined) {
    throw new Error(
      `has the unknown placeholder {${unknown}}${didYouMean(unknown, names)}; ` +
        `it takes ${names.map((name) => `{${name}}`).join(", ")}`,
    );
  }
}

export function template(...names: string[]) {
  return checked((value) => checkTemplate(value, names));
}

/** The parsed value, or undefined after reporting every problem. */
export function parseWith<Output>(
  schema: v.GenericSchema<unknown, Output>,
  input: unknown,
  report: Report,
): Output | undefined {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output;
  for (const issue of result.issues) {
    const path = issue.path?.map(({ key }) => key as string | number) ?? [];
    const suggestion = () => didYouMean(String(path.at(-1)), issue.message.split(","));
    report(path, issue.type === "never" ? `is not a known key${suggestion()}` : issue.message);
  }
}

/** A `Report` that adds lines naming the file and the key to `problems`. */
export function reporter(problems: string[], file: string): Report {
  return (path, problem) => {
    problems.push(`${file}: ${formatKeyPath(path) || "the config"} ${problem}`);
  };
}

export function below(report: Report, ...prefix: KeyPath): Report {
  return (path, problem) => report([...prefix, ...path], problem);
}

export const regex: v.GenericSchema<unknown, string> = checked((pattern) => {
  try {
    compilePythonRegex(pattern);
  } catch (error) {
    throw new Error(`is not a usable regular expression: ${messageOf(error)}`);
  }
});
