// Files and imports, by way of the built-in modules that Deno and Node share. No specifier here is a
// literal, so a bundler for browsers has nothing to resolve.

interface FileSystem {
  readFile(url: URL): Promise<Uint8Array>;
  stat(url: URL): Promise<{ isFile(): boolean }>;
}

export function importModule<T = Record<string, unknown>>(specifier: string): Promise<T> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);
}

/** A path is taken from the working directory. */
export async function toUrl(location: string | URL): Promise<URL> {
  // A scheme of one letter is a Windows drive.
  if (location instanceof URL || /^[a-z][a-z\d+.-]+:\//i.test(location)) return new URL(location);
  return (await importModule<{ pathToFileURL(path: string): URL }>("node:url"))
    .pathToFileURL(location);
}

export async function readFile(url: URL): Promise<Uint8Array> {
  return (await importModule<FileSystem>("node:fs/promises")).readFile(url);
}

/** Whether nothing can be imported from there. Any doubt is left for the import to report. */
export async function isMissing(url: URL): Promise<boolean> {
  if (url.protocol !== "file:") return false;
  try {
    return !(await (await importModule<FileSystem>("node:fs/promises")).stat(url)).isFile();
  } catch (error) {
    return isNotFound(error);
  }
}

export function isNotFound(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR"].includes((error as { code: string }).code);
}

/** The endings that a dotted name may have, with what this runtime can run first. */
export function scriptEndings(): string[] {
  const { Deno, process } = globalThis as {
    Deno?: unknown;
    process?: { features?: { typescript?: unknown } };
  };
  return Deno || process?.features?.typescript ? [".ts", ".js"] : [".js", ".ts"];
}
