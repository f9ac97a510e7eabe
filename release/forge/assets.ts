// The files that are attached to a release.

import { messageOf, ReleaseError } from "../base/errors.ts";
import { sha256 } from "../base/sha256.ts";
import type { Asset } from "./forge.ts";

export interface AssetContent {
  name: string;
  /** Whole, since an upload must state its length and Deno states none for a stream. */
  bytes: Uint8Array<ArrayBuffer>;
  sha256: string;
}

/** A name that GitHub does not change and GitLab does not refuse. */
export function plainName(name: string): string {
  return name.replace(/[^\w+-]+/g, ".").replace(/^\.|\.$/g, "") || "file";
}

export async function readAsset(asset: Asset): Promise<AssetContent> {
  const bytes = await Deno.readFile(asset.path).catch((error) => throwUnreadable(asset, error));
  return { name: asset.name, bytes, sha256: await sha256(bytes) };
}

/** Finds before the first write what would stop a release half way. */
export async function checkAssets(assets: readonly Asset[], maxBytes: number | null) {
  for (const asset of assets) {
    const file = await Deno.stat(asset.path).catch((error) => throwUnreadable(asset, error));
    if (!file.isFile) throwUnreadable(asset, "it is not a file");
    if (maxBytes !== null && file.size > maxBytes) {
      const message = `${asset.path} has ${file.size} bytes, and the forge takes ${maxBytes}`;
      throw new ReleaseError("forge_refused", message, {
        remedy: "split or compress it, or leave it out of `assets`",
      });
    }
  }
}

export function checkNamesDiffer(assets: readonly Asset[]): void {
  for (const [name, namesakes] of Map.groupBy(assets, (asset) => asset.name)) {
    if (namesakes.length === 1) continue;
    const paths = namesakes.map(({ path }) => path).join(" and ");
    throw new ReleaseError("forge_refused", `${paths} would share the asset name ${name}`, {
      remedy: "rename one, or leave it out of `assets`",
    });
  }
}

function throwUnreadable({ path }: Asset, error: unknown): never {
  if (error instanceof Deno.errors.NotCapable) throw error;
  throw new ReleaseError("file_unreadable", `cannot read the asset ${path}: ${messageOf(error)}`, {
    remedy: "build it before publishing",
  });
}
