import { encodeText, type TextEncoding } from "../../text/encoding.ts";
import { missingFile, readTextIfExists, type TextFile } from "../files/disk.ts";
import type { Location } from "../git/repository.ts";
import { resolveTarget } from "./targets.ts";

/** A file's whole new content. */
export interface FileEdit {
  /** Relative to the top of the repository, with links resolved. */
  path: string;
  bytes: Uint8Array;
  /** False when the file has this content already. */
  changed: boolean;
}

interface Draft {
  original: string | undefined;
  text: string | undefined;
  encoding: TextEncoding;
}

/** Changes to files, in memory. Each sees the ones before it, under any name for the same file. */
export class EditSet {
  readonly #drafts = new Map<string, Draft>();
  readonly #paths = new Map<string, string>();
  readonly #location: Location;
  readonly #root: string;

  constructor(location: Location, root: string) {
    this.#location = location;
    this.#root = root;
  }

  pathOf(name: string): string {
    let path = this.#paths.get(name);
    if (path === undefined) {
      this.#paths.set(name, path = resolveTarget(this.#location, this.#root, name));
    }
    return path;
  }

  /** `change` gets undefined for a file that does not exist yet. */
  write(name: string, change: (text: string | undefined) => string): void {
    const path = this.pathOf(name);
    let draft = this.#drafts.get(path);
    if (!draft) {
      const { text, encoding = "utf-8" } = readTextIfExists(this.#root, name) ?? {};
      this.#drafts.set(path, draft = { original: text, text, encoding });
    }
    draft.text = change(draft.text);
  }

  /** As `write`, for a file that must exist. */
  update(name: string, change: (file: TextFile) => string): void {
    this.write(name, (text) => {
      if (text === undefined) throw missingFile(name);
      return change({ name, text });
    });
  }

  list(): FileEdit[] {
    return [...this.#drafts].map(([path, { original, text, encoding }]) => ({
      path,
      bytes: encodeText(text!, encoding),
      changed: text !== original,
    }));
  }
}
