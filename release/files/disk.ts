// Reads the working tree as a full checkout would have it. A tracked file that a sparse checkout
// leaves out is listed like any other, and an attempt to look at it is an error.

import { decodeText, encodeText } from "../../text/encoding.ts";
import { messageOf, ReleaseError } from "../base/errors.ts";
import { compileGlob, hasWildcard } from "../base/glob.ts";
import { LIMITS } from "../base/limits.ts";
import { joinPath } from "../base/paths.ts";
import { compareText, linesEndInLoneCr } from "../base/text.ts";
import { entriesInFullCheckout, pathInFullCheckout } from "../git/checkout.ts";

/** A file's text, under the name that messages give it. */
export interface TextFile {
  readonly name: string;
  readonly text: string;
}

export interface StoredText extends TextFile {
  /** A text as this file's encoding stores it. */
  encode(text: string): Uint8Array;
}

/** The longest link that we expect to find as a text file. */
const LINK_TEXT_BYTES = 1024;
const LINE_FEED = 0x0a;
/** Private-use characters, since a parser may take U+0080 to U+00A0 for controls or spaces. */
const HIGH_BYTE_BASE = 0xf700;

/** Follows links. Undefined when nothing is there. */
export function statOf(path: string): Deno.FileInfo | undefined {
  return locate(path).info;
}

/** As `statOf`, without a question to git: for writers, and for files that git does not track. */
export function statOnDisk(path: string): Deno.FileInfo | undefined {
  return unlessMissing(() => Deno.statSync(path));
}

/** Such an error must stop the command: to go on without the file would give a wrong result. */
export function isIncompleteCheckout(error: unknown): boolean {
  return error instanceof ReleaseError && error.code === "incomplete_checkout";
}

/** Git is asked only about a file that is missing, or that may be a link kept as text. */
function locate(path: string): { path: string; info: Deno.FileInfo | undefined } {
  const info = statOnDisk(path);
  if (info && !mayBeLinkText(path, info)) return { path, info };
  const real = pathInFullCheckout(path);
  return { path: real, info: real === path ? info : statOnDisk(real) };
}

function mayBeLinkText(path: string, { isFile, size }: Deno.FileInfo): boolean {
  if (!isFile || size === 0 || size > LINK_TEXT_BYTES) return false;
  try {
    return !Deno.readFileSync(path).includes(LINE_FEED);
  } catch {
    // Whoever reads the file will say why it cannot be read.
    return false;
  }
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
    if (!linesEndInLoneCr(text)) return { text, encode };
    // Callers see line feeds, and the file keeps its CRs.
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
      const isBinary = bytes.includes(0);
      if (isBinary) throw (error as Error).cause;
      const characterOf = (byte: number) =>
        String.fromCharCode(byte < 0x80 ? byte : HIGH_BYTE_BASE + byte);
      return {
        text: Array.from(bytes, characterOf).join(""),
        encode: (changed) => Uint8Array.from(changed, (char) => char.charCodeAt(0) & 0xff),
      };
    });
  }
}

function readAs(
  { root, name, maxBytes }: { root: string; name: string; maxBytes: number },
  decode: (bytes: Uint8Array) => Omit<StoredText, "name">,
): StoredText | undefined {
  try {
    const { path, info } = locate(joinPath(root, name));
    if (!info) return undefined;
    if (!info.isFile) throw new Error("it is not a regular file");
    if (info.size > maxBytes) throw new Error(`it is over the limit of ${maxBytes / 2 ** 20} MiB`);
    return { name, ...decode(Deno.readFileSync(path)) };
  } catch (cause) {
    if (isIncompleteCheckout(cause)) throw cause;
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
  const onDisk = (directory: string) => unlessMissing(() => [...Deno.readDirSync(directory)]) ?? [];
  return entriesInFullCheckout(path, onDisk).sort((a, b) => compareText(a.name, b.name));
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
    if (entry.isDirectory) return descendants(root, path, withFiles);
    return withFiles ? [path] : [];
  });
  return [directory, ...below];
}

function visibleEntries(root: string, directory: string): Deno.DirEntry[] {
  return listDirectory(joinPath(root, directory))
    .filter((entry) => !(entry.isDirectory && entry.name.startsWith(".")));
}
