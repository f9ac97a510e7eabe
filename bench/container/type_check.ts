import { deno } from "./deno.ts";

const WHARF = JSON.stringify(import.meta.resolve("../../mod.ts"));

/** The milliseconds that `deno check` takes, start-up included, on one chain of `count` bindings. */
export async function timeTypeCheck(count: number): Promise<number> {
  const ids = Array.from({ length: count }, (_, i) => i + 1);
  const source = [
    `import { ContainerBuilder } from ${WHARF};`,
    "class C0 { readonly id = 0; }",
    ...ids.map((i) =>
      `class C${i} { static inject = [C${i - 1}, C${i >> 1}] as const; readonly id = ${i};
        constructor(readonly a: C${i - 1}, readonly b: C${i >> 1}) {} }`
    ),
    "const container = new ContainerBuilder().bindClass(C0)",
    ...ids.map((i) =>
      i % 2
        ? `.bindClass(C${i}, { lifecycle: "singleton" })`
        : `.bind(C${i}, (a, b) => new C${i}(a, b), { inject: [C${i - 1}, C${i >> 1}] })`
    ),
    `.build(); export const id: ${count} = container.resolve(C${count}).id;`,
  ];
  // A new name each time, so that no result is cached.
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(file, source.join("\n"));
    const start = performance.now();
    await deno("check", [file]);
    return performance.now() - start;
  } finally {
    await Deno.remove(file);
  }
}
