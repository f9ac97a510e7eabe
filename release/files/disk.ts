import { decodeText, type TextEncoding } from "../../text/encoding.ts";
import { messageOf, ReleaseError } from "../base/errors.ts";
import { compileGlob, hasWildcard } from "../base/glob.ts";
import { LIMITS } from "../base/limits.ts";
import { joinPath } from "../base/paths.ts";
import { compareText } from "../base/text.ts";

/** A file's text, under the name that messages give it. */
export interface TextFile {
  readonly name: string;
  readonly text: string;
}

/** Follows links. Undefined when nothing is there. */
export function statOf(path: string): Deno.FileInfo | undefined {
  return unlessMissing(() => Deno.statSync(path));
}

export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
      return undefined;
    }
    throw error;
  }
}

/** Reads `name` below `root`, in any encoding that we keep. Undefined when it does not exist. */
export function readTextIfExists(
  root: string,
  name: string,
  maxBytes: number = LIMITS.fileBytes,
): (TextFile & { encoding: TextEncoding }) | undefined {
  const path = joinPath(root, name);
  try {
    const info = statOf(path);
    if (!info) return undefined;
    if (!info.isFile) throw new Error("it is not a regular file");
    if (info.size > maxBytes) throw new Error(`it is over the limit of ${maxBytes / 2 ** 20} MiB`);
    return { name, ...decodeText(Deno.readFileSync(path)) };
  } catch (cause) {
    throw new ReleaseError("file_unreadable", `cannot read ${name}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

export function missingFile(name: string): ReleaseError {
  return new ReleaseError("file_unreadable", `${name} does not exist`, {
    remedy: "create it, or correct its path in the config",
  });
}

/** A directory's entries by name; none when it does not exist. */
export function listDirectory(path: string): Deno.DirEntry[] {
  const entries = unlessMissing(() => [...Deno.readDirSync(path)]) ?? [];
  return entries.sort((a, b) => compareText(a.name, b.name));
}

/** The files and directories below `root` that a glob matches. Wildcards skip dot-directories. */
export function expandGlob(root: string, glob: string): string[] {
  let found = [""];
  const segments = glob.split("/").filter((segment) => segment !== "" && segment !== ".");
  for (const [index, segment] of segments.entries()) {
    if (!hasWildcard(segment)) {
      found = found.map((parent) => joinPath(parent, segment))
        .filter((path) => statOf(joinPath(root, path)));
    } else if (segment === "**") {
      found = found.flatMap((parent) => descendants(root, parent, index === segments.length - 1));
    } else {
      const pattern = compileGlob(segment);
      found = found.flatMap((parent) =>
        visibleEntries(root, parent).filter(({ name }) => pattern.test(name))
          .map(({ name }) => joinPath(parent, name))
      );
    }
  }
  return [...new Set(found)].sort(compareText);
}

function descendants(root: string, directory: string, withFiles: boolean): string[] {
  const below = visibleEntries(root, directory).flatMap((entry) => {
    const path = joinPath(directory, entry.name);
    return entry.isDirectory ? descendants(root, path, withFiles) : withFiles ? [path] : [];
  });
  return [directory, ...below];
}

function visibleEntries(root: string, directory: string): Deno.DirEntry[] {
  return listDirectory(joinPath(root, directory))
    .filter((entry) => !(entry.isDirectory && entry.name.startsWith(".")));
}
