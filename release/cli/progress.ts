import { printTransient } from "./output.ts";

const DELAY_MS = 1000;
const REFRESH_MS = 100;

/** Runs work that may be slow. After a second, a terminal's standard error shows how it is going. */
export async function withProgress<T>(
  work: (onProgress: (message: string) => void) => Promise<T>,
): Promise<T> {
  if (!Deno.stderr.isTerminal()) return await work(() => {});
  const started = performance.now();
  let message = "reading history";
  let shown = started + DELAY_MS - REFRESH_MS;
  const show = () => {
    const now = performance.now();
    if (now - shown < REFRESH_MS) return;
    shown = now;
    printTransient(`${Math.floor((now - started) / 1000)}s ${message}`.slice(0, 78));
  };
  const timer = setInterval(show, REFRESH_MS);
  try {
    return await work((latest) => {
      message = latest;
      show();
    });
  } finally {
    clearInterval(timer);
    printTransient("");
  }
}
