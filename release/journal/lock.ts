import { messageOf, ReleaseError } from "../base/errors.ts";
import type { Location } from "../git/repository.ts";
import { shareDirectories, shareLikeParent } from "./sharing.ts";

/**
 * Takes the repository's release lock, which all its worktrees share, until it is disposed of.
 * The operating system holds it, so it ends with the process, however that ends.
 */
export function lockRepository({ top, gitDir, commonDir }: Location): Disposable {
  let file: Deno.FsFile;
  try {
    const directories = [...new Set([gitDir, commonDir])].map((path) => `${path}/wharf`);
    for (const directory of directories) Deno.mkdirSync(directory, { recursive: true });
    shareDirectories(top, directories);
    file = Deno.openSync(`${commonDir}/wharf/lock`, { write: true, create: true });
    shareLikeParent(`${commonDir}/wharf/lock`);
  } catch (cause) {
    throw new ReleaseError("write_failed", `cannot write in ${commonDir}: ${messageOf(cause)}`, {
      cause,
    });
  }
  if (file.tryLockSync(true)) {
    return {
      [Symbol.dispose]() {
        // Closing alone would leave it held by any child that is between its fork and its exec.
        file.unlockSync();
        file.close();
      },
    };
  }
  file.close();
  throw new ReleaseError("locked", "another `wharf bump` is running in this repository", {
    remedy: "wait for it to end, then run this one again",
  });
}
