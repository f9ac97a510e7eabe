// The branch that a release is to be merged into.

import { notReady } from "../../base/errors.ts";
import { fetchRefs, isReachedBy, missingAmong } from "../../git/lease.ts";
import { HEADS } from "../../git/refspecs.ts";
import { ordinaryBranches, RECORDS, type Session } from "../session.ts";

export interface Base {
  name: string;
  /** Whether the remote has commits on it that HEAD lacks. */
  hasMovedOn: boolean;
}

/** Throws unless the remote's branch has HEAD, whose commits the request would otherwise bring. */
export async function findBase(session: Session, asked: string | undefined): Promise<Base> {
  const { top, head, branch, connection, remoteRefs } = session;
  const name = asked ?? branch?.slice(HEADS.length) ?? branchAtHead(session);
  if (remoteRefs.has(RECORDS + name)) {
    throw notReady(`${name} is a release branch`, "check out the branch that it is merged into");
  }
  const tip = remoteRefs.get(HEADS + name);
  if (tip === undefined) {
    throw notReady(
      `the remote has no branch ${name}`,
      "push it, or name the branch to merge into with --base",
    );
  }
  if (tip === head) return { name, hasMovedOn: false };
  if ((await missingAmong(top, [tip])).size > 0) await fetchRefs(connection, [HEADS + name]);
  if (await isReachedBy(top, head, [tip])) return { name, hasMovedOn: true };
  throw notReady(
    `HEAD has commits that are not on the remote's ${name}`,
    "a release is made of what is merged: push or merge them first",
  );
}

/** CI jobs often check a commit out on no branch. */
function branchAtHead(session: Session): string {
  const [only, ...others] = [...ordinaryBranches(session)]
    .filter(([, tip]) => tip === session.head).map(([name]) => name);
  if (only !== undefined && others.length === 0) return only;
  throw notReady(
    "HEAD is detached, and the remote has no single branch at this commit",
    "name the branch to merge into with --base",
  );
}
