import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { deno } from "./deno.ts";

/** One script of an entry point and all that it uses. A browser reads no files, so gets no parsers. */
export function bundle(entry: URL, { browser = false } = {}): Promise<string> {
  const forBrowser = ["--platform=browser", "--minify", "--external=@std/*"];
  return deno("bundle", [...browser ? forBrowser : [], fileURLToPath(entry)]);
}

/** The bytes that an app which imports only the builder ships, minified and gzipped. */
export async function builderSize(): Promise<number> {
  const script = await bundle(new URL("./builder_only.ts", import.meta.url), { browser: true });
  return gzipSync(script, { level: 9 }).length;
}
