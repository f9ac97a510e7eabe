// Finds a working tree whose files are those of a release's tagged commit.

import { firstFew, listed, ReleaseError } from "../../base/errors.ts";
import { joinPath, relativeWithin } from "../../base/paths.ts";
import { versionSourceOf } from "../../config/lookup.ts";
import { differencesFrom, isPristine } from "../../git/differences.ts";
import { checkOutTemporarily, type TemporaryCheckout } from "../../git/temporary_checkout.ts";
import { readVersionsAt, untaggedVersion } from "../../read/written_version.ts";
import type { Session } from "../session.ts";
import { assetPaths } from "./assets.ts";
import type { Registry } from "./registries/registry.ts";
import type { Shipment } from "./releases.ts";

/** CI jobs write their credentials there, and no package manager packs it. */
const CREDENTIALS = /(^|\/)\.npmrc$/;
const MOST_LISTED = 10;

export class Sources implements AsyncDisposable {
  readonly #session: Session;
  readonly #checkouts = new Map<string, TemporaryCheckout>();
  readonly #roots = new Map<Shipment, string>();
  #isPristine = false;

  private constructor(session: Session) {
    this.#session = session;
  }

  /** Open it before any command has run, since one may build. */
  static async open(session: Session): Promise<Sources> {
    const sources = new Sources(session);
    sources.#isPristine = await isPristine(session.top);
    return sources;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const checkout of this.#checkouts.values()) await checkout[Symbol.asyncDispose]();
  }

  /** The config's root in a working tree that has the release's files. Throws if there is none. */
  async rootFor(shipment: Shipment, registry?: Registry): Promise<string> {
    if (!this.#roots.has(shipment)) this.#roots.set(shipment, await this.#find(shipment, registry));
    return this.#roots.get(shipment)!;
  }

  async #find(shipment: Shipment, registry: Registry | undefined): Promise<string> {
    const { config, top, head, history } = this.#session;
    const { tag, commit } = shipment;
    const differing = await differingFiles(this.#session, shipment, registry);
    if (differing.length === 0) return config.root;

    // Where nothing was installed, built or set up, a checkout of the tag lacks nothing either.
    if (this.#isPristine && commit !== head) {
      if (!this.#checkouts.has(commit)) {
        this.#checkouts.set(commit, await checkOutTemporarily(top, commit));
      }
      return joinPath(this.#checkouts.get(commit)!.top, history.repository.prefix);
    }
    const files = listed(firstFew(differing, MOST_LISTED));
    throw new ReleaseError(
      "dirty_files",
      `${tag} is not published, since these files are not as its commit has them:${files}`,
      {
        remedy: commit === head
          ? "undo those changes, and list build output in .gitignore"
          : `check out ${tag}, build there, and run \`wharf publish --tag ${tag}\``,
      },
    );
  }
}

/** Of the files that go into the release, those that differ from its commit's. Relative to the root. */
async function differingFiles(
  session: Session,
  shipment: Shipment,
  registry: Registry | undefined,
): Promise<string[]> {
  const { config, top, history: { ownership, repository } } = session;
  const { component, commit } = shipment;
  const belowRoot = (paths: string[]) =>
    paths.filter((path) => path.startsWith(repository.prefix) && !CREDENTIALS.test(path))
      .map((path) => path.slice(repository.prefix.length));
  const { changed, untracked } = await differencesFrom(top, commit);
  const assets = new Set(assetPaths(shipment, config.root).flatMap(({ paths }) => paths));
  const differing = [
    ...belowRoot(changed),
    // An asset that git does not track is build output, ignored or not.
    ...belowRoot(untracked).filter((path) => !assets.has(path)),
  ];

  const versionFiles = component.bump_files.map(({ file }) => file);
  const isOwn = (path: string) =>
    ownership.matching(path).includes(component) || assets.has(path) || versionFiles.includes(path);
  const others = differing.filter((path) => !isOwn(path));
  return [
    ...differing.filter(isOwn),
    ...await packedAmong(others, config.root, registry),
    ...await movedUpstreams(session, shipment, others),
  ];
}

async function packedAmong(
  paths: string[],
  root: string,
  registry: Registry | undefined,
): Promise<string[]> {
  const directory = registry?.directory;
  if (directory === undefined) return [];
  const inPackage = (path: string) => directory === "" ? path : relativeWithin(directory, path);
  const candidates = paths.filter((path) => inPackage(path) !== undefined);
  const packed = candidates.length > 0 ? await registry?.listPacked?.(root) : undefined;
  return packed ? candidates.filter((path) => packed.includes(inPackage(path)!)) : candidates;
}

/** Package managers write a sibling's present version into what they publish. */
async function movedUpstreams(
  { config, history }: Session,
  { upstreams, commit }: Shipment,
  differing: string[],
): Promise<string[]> {
  const touched = upstreams.filter((upstream) => differing.includes(versionSourceOf(upstream)!));
  const then = await readVersionsAt(history, touched.map((component) => ({ component, commit })));
  return touched.filter((upstream, index) =>
    untaggedVersion(config, upstream).text !== then[index]?.text
  )
    .map((upstream) => versionSourceOf(upstream)!);
}
