// Paths use "/" on every platform, as git's do. Importing node:path would double the start-up time.

/** An empty segment, `.` or `..`, or a slash at the end. */
const UNTIDY = /\/\/|(?:^|\/)\.\.?(?:\/|$)|\/$/;

/** A path from the operating system, with forward slashes. */
export function fromNative(path: string): string {
  return Deno.build.os === "windows" ? path.replace(/^\\\\\?\\/, "").replaceAll("\\", "/") : path;
}

export function isAbsolute(path: string): boolean {
  return /^(\/|[A-Za-z]:[\\/])/.test(path);
}

/** Joins and resolves `.` and `..`. An absolute part starts afresh; the empty path is "". */
export function joinPath(...parts: string[]): string {
  const start = Math.max(0, parts.findLastIndex(isAbsolute));
  const joined = parts.slice(start).filter(Boolean).join("/");
  if (!UNTIDY.test(joined)) return joined;
  const segments: string[] = [];
  for (const segment of joined.split("/")) {
    if (segment === ".." && segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return rootOf(joined) + segments.join("/");
}

/** "/" for an absolute path, "//" for a Windows network path, and "" for any other. */
function rootOf(path: string): string {
  if (Deno.build.os === "windows" && path.startsWith("//")) return "//";
  return path.startsWith("/") ? "/" : "";
}

/** The parent directory: "" for a top-level relative path, and "/" for "/". */
export function dirName(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash === 0 ? "/" : path.slice(0, Math.max(slash, 0));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `path` relative to `directory`, or undefined when it lies outside. */
export function relativeWithin(directory: string, path: string): string | undefined {
  if (path === directory) return "";
  const prefix = directory.endsWith("/") ? directory : `${directory}/`;
  return path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}
