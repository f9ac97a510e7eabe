// Writes schemas/wharf.schema.json from the schemas that the config loader checks with.

import { type JsonSchema, toJsonSchema } from "@valibot/to-json-schema";
import type * as v from "valibot";
import { COMPONENT, COMPONENT_NAME, INCLUDES, PROJECT } from "../release/config/schema.ts";
import { list, oneOf, text } from "../release/config/schema_parts.ts";
import { DEPRECATION_OPTIONS, UPSTREAM_NOTES_OPTIONS } from "../release/plugins/options.ts";
import { ROOT } from "./checkout.ts";

type Schema = Record<string, unknown>;
type Table = Schema & { properties: Record<string, Schema>; required?: string[] };

const IGNORED_TYPES = older(convert(list(text)), 'Use bump_rules, with "none" for each type.');

/** The JSON Schema of a wharf.toml. */
export function configSchema(): Schema {
  const project = convert(PROJECT);
  project.properties.ignored_types = IGNORED_TYPES;
  const component = componentSchema();
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "wharf release config",
    type: "object",
    properties: {
      project: { description: "Settings for all components.", ...project },
      components: componentsSchema(component),
      component: { description: "Components that other files declare.", ...convert(INCLUDES) },
      plugins: pluginsSchema(),
    },
    additionalProperties: false,
    anyOf: [{ required: ["components"] }, { required: ["component"] }],
    definitions: { component },
  };
}

function componentSchema(): Table {
  const component = convert(COMPONENT);
  const { type: _, file, ...stanza } = (component.properties.writers!.items as Table).properties;
  const debian = {
    type: "object",
    properties: { changelog: file, ...stanza },
    additionalProperties: false,
  };
  return {
    ...component,
    properties: {
      ...component.properties,
      ignored_types: IGNORED_TYPES,
      triggers: older(convert(list(text)), "Use depends_on."),
      format: older(convert(oneOf("default", "debian")), "Use writers."),
      debian: older(debian, "Use writers."),
    },
    dependencies: { debian: { properties: { format: { const: "debian" } }, required: ["format"] } },
  };
}

function componentsSchema(component: Table): Schema {
  const name = convert(COMPONENT_NAME);
  const keys = Object.keys(component.properties)
    .map((key) => [key, { $ref: `#/definitions/component/properties/${key}` }]);
  const named = {
    ...component,
    properties: {
      name: { description: "The component's name.", ...name },
      ...Object.fromEntries(keys),
    },
    required: ["name", ...component.required ?? []],
  };
  return {
    description: "What is released: [components.NAME] tables, or [[components]] with a name each.",
    anyOf: [
      {
        type: "object",
        propertyNames: name,
        additionalProperties: { $ref: "#/definitions/component" },
      },
      { type: "array", items: named },
    ],
  };
}

function pluginsSchema(): Schema {
  return {
    description: "A table turns its plugin on.",
    type: "object",
    properties: {
      "deprecation": {
        description: "Holds a release back while code that is due for removal is still there.",
        ...convert(DEPRECATION_OPTIONS),
      },
      "upstream-notes": {
        description: "Lists the changes of a component's upstreams in its changelog.",
        ...convert(UPSTREAM_NOTES_OPTIONS),
      },
    },
    additionalProperties: { description: "A plugin that is given to the library.", type: "object" },
  };
}

function older(schema: Schema, advice: string): Schema {
  return { description: `An older spelling. ${advice}`, deprecated: true, ...schema };
}

function convert(schema: v.GenericSchema): Table {
  const { $schema: _, ...converted } = toJsonSchema(schema, {
    // A table is a pipe of two schemas, and the last one has the keys.
    typeMode: "output",
    // Templates, versions, regexes and commands are checked by code, which only the loader runs.
    ignoreActions: ["raw_check"],
    overrideSchema: ({ jsonSchema }) => tidied(jsonSchema),
  });
  return converted as Table;
}

/** The same meaning, in the forms that editors show best. */
function tidied({ ...schema }: JsonSchema): JsonSchema {
  const { additionalProperties: rest, anyOf } = schema;
  if (typeof rest === "object" && rest.not) schema.additionalProperties = false;
  if (schema.required?.length === 0) delete schema.required;
  if (!anyOf) return schema;
  // Only `unset` makes a choice: a value, or the null that a JSON config may hold.
  const value = anyOf[0] as JsonSchema;
  return { ...value, type: [value.type, "null"] as JsonSchema["type"] };
}

if (import.meta.main) {
  Deno.mkdirSync(`${ROOT}schemas`, { recursive: true });
  const file = `${ROOT}schemas/wharf.schema.json`;
  Deno.writeTextFileSync(file, `${JSON.stringify(configSchema(), null, 2)}\n`);
}
