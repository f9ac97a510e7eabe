// Each scenario times one contestant, checks what it got, and returns nanoseconds.

import { assert } from "@std/assert";
import type { Wire } from "./contestant.ts";
import { flatten, generate, HANDLER, type Service, SHOP, Transaction } from "./services.ts";

interface Scenario {
  readonly title: string;
  /** Processes in a round. One that can be timed only once in a process needs more of them. */
  readonly repeats?: number;
  measure(wire: Wire): Promise<number>;
}

export const SCENARIOS: Record<string, Scenario> = {
  singleton: { title: "cached singleton, 8 tokens in rotation", measure: singleton },
  transient: { title: "10 transients, depth 4", measure: (wire) => shop(wire, 0) },
  crowded: {
    title: "the same, after 200 other classes ran hot",
    measure: (wire) => shop(wire, 200),
  },
  request: { title: "open a scope, resolve 5 nodes, close", measure: request },
  cold: {
    title: "cold: bind 1,000 classes, build, resolve each",
    repeats: 5,
    measure: cold,
  },
};

/** The last eight results. Keeping them stops the compiler from dropping the work. */
const results: unknown[] = Array.from({ length: 8 }, () => ({}));

async function singleton(wire: Wire): Promise<number> {
  const services = await generate(8, "singleton");
  const wired = wire(services);
  const keys = services.map(wired.keyOf);
  // As young as the singletons. Storing a young object in an old array costs half as much again as
  // the look-up, and whether the module's array is old by now is chance.
  const results: unknown[] = services.map(() => ({}));
  const time = await timePerCall((count) => {
    for (let i = 0; i < count; i++) results[i & 7] = wired.resolve(keys[i & 7]);
  });
  const seen = new Map<Service, unknown>();
  services.forEach((service, i) => check(service, results[i], seen));
  services.forEach((service, i) => check(service, wired.resolve(keys[i]), seen));
  return time;
}

async function shop(wire: Wire, others: number): Promise<number> {
  const crowd = await generate(others, "transient", 8);
  // In the middle, for the one peer whose look-up is linear in the order of binding.
  const half = others / 2;
  const wired = wire([...crowd.slice(0, half), ...flatten(SHOP), ...crowd.slice(half)]);
  const crowdKeys = crowd.map(wired.keyOf);
  for (let round = 0; round < 1000; round++) {
    for (const key of crowdKeys) results[round & 7] = wired.resolve(key);
  }
  const key = wired.keyOf(SHOP);
  const time = await timePerCall((count) => {
    for (let i = 0; i < count; i++) results[i & 7] = wired.resolve(key);
  });
  checkResults(SHOP);
  return time;
}

async function request(wire: Wire): Promise<number> {
  const wired = wire(flatten(HANDLER));
  const key = wired.keyOf(HANDLER);
  const first = wired.request(key);
  await first;
  const time = await timePerCall(
    first instanceof Promise
      ? async (count) => {
        for (let i = 0; i < count; i++) results[i & 7] = await wired.request(key);
      }
      : (count) => {
        for (let i = 0; i < count; i++) results[i & 7] = wired.request(key);
      },
  );
  checkResults(HANDLER);
  return time;
}

async function cold(wire: Wire): Promise<number> {
  const services = await generate(1000, "singleton");
  const start = performance.now();
  const wired = wire(services);
  const values = services.map((service) => wired.resolve(wired.keyOf(service)));
  const time = (performance.now() - start) * 1e6;
  const seen = new Map<Service, unknown>();
  services.forEach((service, i) => check(service, values[i], seen));
  return time;
}

/** The fastest of 200 batches. One takes about 1 ms, so that some run undisturbed on a busy machine. */
async function timePerCall(run: (count: number) => unknown): Promise<number> {
  const times: number[] = [];
  for (let count = 8; times.length < 200;) {
    const start = performance.now();
    await run(count);
    const elapsed = performance.now() - start;
    if (elapsed < 1) count *= 2;
    else times.push(elapsed * 1e6 / count);
  }
  return Math.min(...times);
}

function checkResults(root: Service): void {
  const seen = new Map<Service, unknown>();
  for (const result of results) check(root, result, seen);
}

/** Checks the classes, the wiring, and that only singletons are what `seen` saw before. */
function check(service: Service, value: unknown, seen: Map<Service, unknown>): void {
  const { name, type, needs, lifecycle } = service;
  assert(value instanceof type, `${name} has the wrong class`);
  if (seen.has(service)) {
    assert((seen.get(service) === value) === (lifecycle === "singleton"), `${name}: ${lifecycle}`);
  }
  seen.set(service, value);
  if (value instanceof Transaction) assert(value.closed, `${name} was left open`);
  for (const need of needs) check(need, Reflect.get(value, need.name), seen);
}
