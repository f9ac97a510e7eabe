// Asks a remote how much it has of a branch and some tags.

import { messageOf } from "../base/errors.ts";
import { withoutCredentials } from "../base/process.ts";
import { branchHasCommit, type PushAddress, pushAddressesOf, readRefsAt } from "./remote.ts";
import { readSettings } from "./settings.ts";

/** The refs that a remote is to get. */
export interface Shipment {
  remote: string;
  /** `source` is what to push; `destination`, a full name, must then have `commit` in its history. */
  branch?: { source: string; destination: string; commit: string };
  tags: { name: string; commit: string }[];
}

/** What a remote has of a shipment, at all its addresses. */
export interface Arrival {
  /** "unknown": an address did not answer, and no other has anything. */
  arrived: "all" | "some" | "none" | "unknown";
  /** The full names of the refs that at least one address has. */
  found: string[];
  /** The full names of the refs that at least one address may lack. */
  missing: string[];
  /** For the user: one line for each address. */
  report: string[];
}

export interface Update {
  source: string;
  destination: string;
}

const ASK_REMOTE_MS = 60_000;

export async function askWhatArrived(top: string, shipment: Shipment): Promise<Arrival> {
  const addresses = await pushAddressesOf(top, shipment.remote, await readSettings(top));
  return await askAt(top, addresses, shipment);
}

/** Never throws: after a push, an error here must not pass for a push that did not arrive. */
export async function askAt(
  top: string,
  addresses: PushAddress[],
  shipment: Shipment,
): Promise<Arrival> {
  const names = updatesOf(shipment).map(({ destination }) => destination);
  const found = new Set<string>();
  const missing = new Set<string>();
  const report: string[] = [];
  let allAnswered = true;
  for (const address of addresses) {
    let there: string[] = [];
    try {
      there = await refsFoundAt(top, address, shipment);
      report.push(describeAddress(address, there, names));
    } catch (error) {
      allAnswered = false;
      report.push(`${withoutCredentials(address.url)} does not answer: ${messageOf(error)}`);
    }
    for (const name of names) (there.includes(name) ? found : missing).add(name);
  }
  const lists = { found: [...found], missing: [...missing], report };
  if (missing.size === 0) return { arrived: "all", ...lists };
  if (found.size > 0) return { arrived: "some", ...lists };
  return { arrived: allAnswered ? "none" : "unknown", ...lists };
}

async function refsFoundAt(
  top: string,
  address: PushAddress,
  { branch, tags }: Shipment,
): Promise<string[]> {
  const signal = AbortSignal.timeout(ASK_REMOTE_MS);
  const refs = await readRefsAt(top, address, signal);
  const found = tags.filter(({ name, commit }) => refs.get(`refs/tags/${name}`) === commit)
    .map(({ name }) => `refs/tags/${name}`);
  const tip = branch && refs.get(branch.destination);
  if (!tip) return found;
  const question = { branch: branch.destination, tip, commit: branch.commit, signal };
  return await branchHasCommit(top, address, question) ? [branch.destination, ...found] : found;
}

function describeAddress({ url }: PushAddress, there: string[], wanted: string[]): string {
  const address = withoutCredentials(url);
  const lacking = wanted.filter((name) => !there.includes(name));
  if (lacking.length === 0) return `${address} has all of it`;
  if (there.length === 0) return `${address} has none of it`;
  return `${address} lacks ${lacking.map((name) => name.replace(/^refs\/\w+\//, "")).join(", ")}`;
}

export function updatesOf({ branch, tags }: Shipment): Update[] {
  const ofTags = tags.map(({ name }) => `refs/tags/${name}`)
    .map((ref) => ({ source: ref, destination: ref }));
  return branch ? [branch, ...ofTags] : ofTags;
}
