// Results as the rows of a Markdown table.

export function formatTime(ns: number): string {
  const [size, unit] =
    ([[1e9, "s"], [1e6, "ms"], [1e3, "µs"]] as const).find(([size]) => ns >= size) ?? [1, "ns"];
  return `${(ns / size).toPrecision(3)} ${unit}`;
}

export function printRow(cells: string[], { head = false } = {}): void {
  console.log(`| ${cells.join(" | ")} |`);
  if (head) printRow(cells.map(() => "-"));
}
