import { assertEquals, assertInstanceOf } from "@std/assert";
import { Ajv } from "ajv";
import {
  BindingSpec,
  ConfigurationError,
  ContainerConfig,
  Lifecycle,
  loadContainer,
} from "../../../mod.ts";
import schema from "../../../schemas/container.schema.json" with { type: "json" };

Deno.test("the schema has the code's keys and lifecycles", () => {
  const { binding } = schema.definitions;
  for (const [object, keys] of [[schema, ContainerConfig], [binding, BindingSpec]] as const) {
    assertEquals<readonly string[]>(object.required, keys.requiredKeys);
    assertEquals<string[]>(
      Object.keys(object.properties).filter((key) => key !== "$schema"),
      [...keys.requiredKeys, ...keys.optionalKeys],
    );
  }
  assertEquals(binding.properties.lifecycle.enum, Object.values(Lifecycle));
});

Deno.test("the schema and the loader agree on every key with every kind of value", async () => {
  const validate = new Ajv({ strict: true }).compile(schema);
  const spec = { token: "x", factory: "x", lifecycle: "scoped" };
  const values = [undefined, null, true, 0, "", " x", "x", "scoped", [], ["x"], [1], {}, [spec]];
  const configs = values.flatMap((value) => [
    ...[...Object.keys(schema.properties), "other"].map((key) => ({ bindings: [], [key]: value })),
    ...[...Object.keys(schema.definitions.binding.properties), "modules"]
      .map((key) => ({ bindings: [{ ...spec, [key]: value }] })),
  ]);
  const anything = Object.assign(() => 1, { register() {} });
  const verdicts = new Set<boolean>();
  for (const text of configs.map((config) => JSON.stringify(config))) {
    const loads = await loadContainer(JSON.parse(text), {
      names: { x: anything, scoped: anything },
    })
      .then(() => true, (error) => (assertInstanceOf(error, ConfigurationError), false));
    assertEquals(loads, validate(JSON.parse(text)), text);
    verdicts.add(loads);
  }
  assertEquals(verdicts.size, 2);
});
