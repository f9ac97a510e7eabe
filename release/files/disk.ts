import { decodeText, encodeText } from "../../text/encoding.ts";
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

export interface StoredText extends TextFile {
  /** A text as this file's encoding stores it. */
  encode(text: string): Uint8Array;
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
): StoredText | undefined {
  return readAs({ root, name, maxBytes }, (bytes) => {
    const { text, encoding } = decodeText(bytes);
    const encode = (changed: string) => encodeText(changed, encoding);
    if (text.includes("\n") || !text.includes("\r")) return { text, encode };
    // Every line ends in a lone CR: callers see line feeds, and the file keeps its CRs.
    return {
      text: text.replaceAll("\r", "\n"),
      encode: (changed) => encode(changed.replaceAll("\n", "\r")),
    };
  });
}

/**
 * As `readTextIfExists`, for a file in which only a version matters. That is ASCII, so a file in
 * an old code page (as .properties files are) is taken byte by byte, with no guess at which.
 */
export function readVersionFile(root: string, name: string): StoredText | undefined {
  try {
    return readTextIfExists(root, name);
  } catch (error) {
    return readAs({ root, name, maxBytes: LIMITS.fileBytes }, (bytes) => {
      if (bytes.includes(0)) throw (error as Error).cause;
      // Private-use characters, since a parser may take U+0080 to U+00A0 for controls or spaces.
      return {
        text: Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : 0xf700 + byte))
          .join(""),
        encode: (changed) => Uint8Array.from(changed, (char) => char.charCodeAt(0) & 0xff),
      };
    });
  }
}

function readAs(
  { root, name, maxBytes }: { root: string; name: string; maxBytes: number },
  decode: (bytes: Uint8Array) => Omit<StoredText, "name">,
): StoredText | undefined {
  const path = joinPath(root, name);
  try {
    const info = statOf(path);
    if (!info) return undefined;
    if (!info.isFile) throw new Error("it is not a regular file");
    if (info.size > maxBytes) throw new Error(`it is over the limit of ${maxBytes / 2 ** 20} MiB`);
    return { name, ...decode(Deno.readFileSync(path)) };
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
