// wharf's own records, in the git directory of the worktree that they are about.

import { ReleaseError } from "../base/errors.ts";
import { unlessMissing } from "../files/disk.ts";
import { isTable } from "../files/key_path.ts";

const FORMAT_VERSION = 1;

export function storePath({ gitDir }: { gitDir: string }, name: string): string {
  return `${gitDir}/wharf/${name}`;
}

/** `fields` are the keys that the record must have. */
export function readRecord<T>(path: string, fields: (keyof T & string)[]): T | undefined {
  const text = unlessMissing(() => Deno.readTextFileSync(path));
  if (text === undefined) return undefined;
  let record: unknown;
  try {
    record = JSON.parse(text);
  } catch {
    // Reported below, with any other damage.
  }
  const table = isTable(record) ? record : {};
  if (typeof table.version === "number" && table.version > FORMAT_VERSION) {
    throw new ReleaseError("release_unfinished", `${path} has format version ${table.version}`, {
      remedy: "run the newer wharf that wrote it",
    });
  }
  if (table.version === FORMAT_VERSION && fields.every((field) => field in table)) {
    return table as T;
  }
  throw new ReleaseError("release_unfinished", `${path} is damaged`, {
    remedy: "check `git status` and `git tag` for a half-made release, then delete that file",
  });
}

/** A crash leaves the old record or the new one, never a part. */
export function writeRecord(path: string, record: object): void {
  Deno.writeTextFileSync(`${path}.new`, JSON.stringify({ ...record, version: FORMAT_VERSION }));
  {
    using file = Deno.openSync(`${path}.new`, { write: true });
    file.syncDataSync();
  }
  Deno.renameSync(`${path}.new`, path);
}

export function removeIfPresent(path: string): void {
  unlessMissing(() => Deno.removeSync(path, { recursive: true }));
}
