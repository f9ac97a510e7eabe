// An app as a person writes it: each class and each binding has its own lines in one file. The other
// scenarios bind in a loop, and pass each inject list as an option.

import { deno } from "./deno.ts";

const WHARF = import.meta.resolve("../../mod.ts");
const COUNT = 1000;
/** The first ten classes of the app, as indexes of what each needs. It is `SHOP`'s graph. */
const SHOP_NEEDS = [[], [], [0, 1], [2], [], [], [4, 5], [], [7], [3, 6, 8]];

interface Dialect {
  readonly imports: string;
  /** What a class says about its dependencies. */
  mark(needs: number[]): string;
  /** Statements that define `container`. */
  wire(graph: number[][], lifecycle: string): string;
  resolve(id: number): string;
}

const list = (ids: number[], name: (id: number) => string): string => ids.map(name).join(", ");

/** For any version of wharf, whose `mod.ts` is at that URL: `uses` is newer than the first. */
export function arrayDialect(mod: string): Dialect {
  return {
    ...DIALECTS.wharf!,
    imports: `import { ContainerBuilder } from ${JSON.stringify(mod)};`,
    mark: (needs) => needs.length ? `static inject = [${list(needs, (id) => `C${id}`)}];` : "",
  };
}

export const DIALECTS: Record<string, Dialect> = {
  wharf: {
    imports: `import { ContainerBuilder, uses } from ${JSON.stringify(WHARF)};`,
    mark: (needs) => needs.length ? `static inject = uses(${list(needs, (id) => `C${id}`)});` : "",
    wire: (graph, lifecycle) =>
      [
        "const builder = new ContainerBuilder();",
        ...graph.map((_, id) => `builder.bindClass(C${id}, { lifecycle: "${lifecycle}" });`),
        "const container = builder.build();",
      ].join("\n"),
    resolve: (id) => `container.resolve(C${id})`,
  },
  inferdi: {
    imports: 'import { Container } from "npm:@inferdi/inferdi@5.0.1";',
    mark: () => "",
    wire: (graph, lifecycle) =>
      [
        "const container = new Container({ strict: false });",
        ...graph.map((needs, id) =>
          `container.registerClass("c${id}", C${id}, [${
            list(needs, (need) => `"c${need}"`)
          }], "${lifecycle}");`
        ),
      ].join("\n"),
    resolve: (id) => `container.get("c${id}")`,
  },
};

function classesOf(graph: number[][], dialect: Dialect): string {
  return graph.map((needs, id) => {
    const fields = needs.map((need) => `this.c${need} = c${need};`).join(" ");
    const parameters = list(needs, (need) => `c${need}`);
    return `class C${id} { ${dialect.mark(needs)} constructor(${parameters}) { ${fields} } }`;
  }).join("\n");
}

/** A program that prints its nanoseconds for binding 1,000 singletons, building, and resolving each. */
export function coldApp(dialect: Dialect): string {
  const graph = Array.from(
    { length: COUNT },
    (_, id) => [...new Set([id >> 1, id >> 2, id >> 3].slice(0, id % 4))],
  );
  return `${dialect.imports}
${classesOf(graph, dialect)}
const start = performance.now();
${dialect.wire(graph, "singleton")}
const all = [${graph.map((_, id) => dialect.resolve(id)).join(",\n")}];
const time = performance.now() - start;
if (!(all[999] instanceof C999) || all[999].c499 !== all[499]) throw new Error("wrong wiring");
console.log(time * 1e6);`;
}

/** A program that prints its nanoseconds for ten transients, after all its classes have run hot. */
export function warmApp(dialect: Dialect): string {
  const others = Array.from({ length: 200 }, (_, id) => [0, 1, 4].slice(0, id % 4));
  const graph = [...SHOP_NEEDS, ...others];
  return `${dialect.imports}
${classesOf(graph, dialect)}
${dialect.wire(graph, "transient")}
const resolveAll = () => [${graph.map((_, id) => dialect.resolve(id)).join(",\n")}];
for (let round = 0; round < 1000; round++) resolveAll();
const results = resolveAll();
function batch() {
  const start = performance.now();
  for (let i = 0; i < 10_000; i++) results[i & 7] = ${dialect.resolve(9)};
  return (performance.now() - start) * 100;
}
const time = Math.min(...Array.from({ length: 200 }, batch));
if (!(results[0].c3.c2.c0 instanceof C0) || results[0].c3 === results[1].c3) {
  throw new Error("wrong wiring");
}
console.log(time);`;
}

/** Runs such a program in a process of its own. */
export async function timeApp(source: string): Promise<number> {
  const file = await Deno.makeTempFile({ suffix: ".js" });
  try {
    await Deno.writeTextFile(file, source);
    return Number(await deno("run", ["-A", file]));
  } finally {
    await Deno.remove(file);
  }
}
