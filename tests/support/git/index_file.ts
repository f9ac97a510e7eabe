// Git's index, in version 2 of its format: https://git-scm.com/docs/index-format

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";

export interface IndexEntry {
  path: string;
  id: string;
  mode: number;
  /** By this, git knows that the file has not changed. */
  info: Deno.FileInfo;
}

const SIGNATURE = "DIRC\0\0\0\x02";
const HEADER_BYTES = 12;
/** Where an entry's fields start. */
const OFFSET = { mode: 24, id: 40, flags: 60, path: 62 };
/** The flags hold the path's length. Any higher bit is a mark, such as "assume unchanged". */
const LONGEST_PATH = 0xfff;
const SUBMODULE = 0o160000;

/** The entries must be sorted by the bytes of their paths. */
export function encodeIndex(entries: IndexEntry[]): Buffer {
  const header = Buffer.from(SIGNATURE.padEnd(HEADER_BYTES, "\0"));
  header.writeUInt32BE(entries.length, SIGNATURE.length);
  const content = Buffer.concat([header, ...entries.map(encodeEntry)]);
  return Buffer.concat([content, createHash("sha1").update(content).digest()]);
}

/** Whether it has only ordinary files, so that `git add --all` would keep nothing of it. */
export function isPlainIndex(bytes: Uint8Array): boolean {
  const index = Buffer.from(bytes);
  if (index.toString("latin1", 0, SIGNATURE.length) !== SIGNATURE) return false;
  let start = HEADER_BYTES;
  for (let left = index.readUInt32BE(SIGNATURE.length); left > 0; left--) {
    const flags = index.readUInt16BE(start + OFFSET.flags);
    if (flags >= LONGEST_PATH || index.readUInt32BE(start + OFFSET.mode) === SUBMODULE) {
      return false;
    }
    start += entryBytes(flags);
  }
  return true;
}

function encodeEntry({ path, id, mode, info }: IndexEntry): Buffer {
  const name = Buffer.from(path);
  const entry = Buffer.alloc(entryBytes(name.length));
  const { ctime, mtime, dev, ino, uid, gid, size } = info;
  const fields = [...timeFields(ctime!), ...timeFields(mtime!), dev, ino!, mode, uid!, gid!, size];
  fields.forEach((field, position) => entry.writeUInt32BE(field % 2 ** 32, position * 4));
  entry.write(id, OFFSET.id, "hex");
  entry.writeUInt16BE(name.length, OFFSET.flags);
  name.copy(entry, OFFSET.path);
  return entry;
}

function timeFields(time: Date): [seconds: number, nanoseconds: number] {
  return [Math.floor(time.getTime() / 1000), time.getMilliseconds() * 1e6];
}

/** The path ends with at least one NUL, and with as many as make a multiple of eight bytes. */
function entryBytes(pathBytes: number): number {
  return Math.ceil((OFFSET.path + pathBytes + 1) / 8) * 8;
}
