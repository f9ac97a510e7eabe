// Puts people's work on top of a new release commit.

import { decodeText, encodeText } from "../../../text/encoding.ts";
import { whatToSign } from "../../apply/signing.ts";
import { ReleaseError } from "../../base/errors.ts";
import { carryEdits } from "../../changelog/carry_edits.ts";
import type { TemporaryCheckout } from "../../git/temporary_checkout.ts";
import {
  blobAt,
  changesBetween,
  commitTree,
  type FileChange,
  readBlob,
  SCRATCH_IDENTITY,
  stageBlob,
  stageChanges,
  writeBlob,
  writeTree,
} from "../../git/transplant.ts";
import { changelogPath } from "../notes.ts";
import type { Session } from "../session.ts";
import {
  type Contribution,
  contributionsAsOne,
  contributionsOneByOne,
  type EditedBranch,
  Obstacle,
} from "./contributions.ts";

/** Returns the new last commit of the branch. Throws where something of theirs would be lost. */
export async function carryWork(
  session: Session,
  checkout: TemporaryCheckout,
  { name, branch, regenerated }: { name: string; branch: EditedBranch; regenerated: string },
): Promise<string> {
  async function carryAll(contributions: Contribution[]): Promise<string> {
    let tip = regenerated;
    for (const each of contributions) tip = await carry(session, checkout, each, tip);
    return tip;
  }

  let obstacle: Obstacle;
  try {
    return await carryAll(await contributionsOneByOne(checkout, branch));
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    obstacle = error;
  }
  try {
    const tip = await carryAll([await contributionsAsOne(checkout, branch, regenerated)]);
    session.warnings.push(
      `people's changes on ${name} are kept as one commit, because ${obstacle.message}`,
    );
    return tip;
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
  }
  throw new ReleaseError(
    "release_branch_edited",
    `${name} cannot be refreshed without losing somebody's work: ${obstacle.message}`,
    {
      remedy: "it is left as it is; undo that change on it, or save what you need and delete " +
        "the branch, and the next `wharf pr` starts anew",
    },
  );
}

async function carry(
  session: Session,
  checkout: TemporaryCheckout,
  { from, to, author, message, name, isMessageOnly }: Contribution,
  onto: string,
): Promise<string> {
  const { top } = checkout;
  const { config: { project, components }, options: { dryRun } } = session;
  const changelogs = [project.root_changelog, ...components.map(({ changelog }) => changelog)]
    .flatMap((changelog) => changelog ? changelogPath(session, changelog) : []);

  const conflicts = await stageChanges(checkout, { from, to, onto });
  for (const change of await changesBetween(top, from, to)) {
    if (!changelogs.includes(change.path)) continue;
    const blob = await mergedChangelog(top, change, onto);
    if (blob === undefined) continue;
    await stageBlob(top, { ...change, blob });
    conflicts.delete(change.path);
  }
  if (conflicts.size > 0) {
    const files = [...conflicts].join(", ");
    throw new Obstacle(`${name} changes lines of ${files} that the refresh changes too`);
  }

  const tree = await writeTree(top);
  const changesNothing = (await changesBetween(top, onto, tree)).length === 0;
  if (changesNothing && !isMessageOnly) return onto;
  const commit = { tree, parents: [onto], message, author };
  if (dryRun) return await commitTree(top, commit, SCRATCH_IDENTITY);
  const { commit: sign } = whatToSign(session.config, session.settings, { commit: true });
  return await commitTree(top, { ...commit, sign });
}

/** Undefined where git's own merge must decide. */
async function mergedChangelog(
  top: string,
  { path, before, after }: FileChange,
  onto: string,
): Promise<string | undefined> {
  const current = await blobAt(top, onto, path);
  if (!before || !after || !current) return undefined;
  if (current === before || current === after) return after;
  const [generated, edited, regenerated] = await Promise.all(
    [before, after, current].map((blob) => readText(top, blob)),
  );
  if (!generated || !edited || !regenerated) return undefined;
  const merged = carryEdits({
    generated: generated.text,
    edited: edited.text,
    regenerated: regenerated.text,
  });
  if (merged === undefined) return undefined;
  return await writeBlob(top, encodeText(merged, edited.encoding));
}

/** Undefined for content that is not text in an encoding that wharf keeps. */
async function readText(top: string, blob: string) {
  const content = await readBlob(top, blob);
  try {
    return decodeText(content);
  } catch {
    return undefined;
  }
}
