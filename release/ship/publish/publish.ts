// `wharf publish`: the three steps of each release, as far as they are not done.

import { ReleaseError } from "../../base/errors.ts";
import type { Component, Config } from "../../config/types.ts";
import { asFailure, openSession, type Session, stopIfInterrupted } from "../session.ts";
import type { PublishOptions, PublishReport, PublishStep, ReleaseProgress } from "../types.ts";
import { releaseOnForge, wantsForgeRelease } from "./forge_release.ts";
import { findRegistries, publishPackages } from "./packages.ts";
import type { Registry } from "./registries/registry.ts";
import { findShipments, type Shipment } from "./releases.ts";
import { reportOf } from "./report.ts";
import { checkNoSnapshot, publishSnapshots } from "./snapshots.ts";
import { Sources } from "./sources.ts";
import { failed, left, skipped } from "./steps.ts";
import { tagReleases } from "./tags.ts";

type StepName = keyof ReleaseProgress["steps"];

/** A failure stops its own release and those that need it. The others go on. */
class Publication {
  readonly progress = new Map<Shipment, ReleaseProgress>();
  readonly failures: ReleaseError[] = [];
  /** The releases that are not in their registry, because of a failure. */
  readonly #stopped = new Set<Shipment>();
  /** For a component, the tag of the failed release that it is, or that it needs. */
  readonly #awaited = new Map<Component, string>();
  readonly #session: Session;
  readonly #shipments: Shipment[];

  constructor(session: Session, shipments: Shipment[]) {
    this.#session = session;
    this.#shipments = shipments;
    for (const shipment of shipments) {
      const { component, version, tag, commit, isForeign } = shipment;
      const step = isForeign
        ? skipped("it is older than wharf's config")
        : left("an earlier step is not done");
      const steps = { tag: step, publish: step, release: step };
      const release = { component: component.name, version: version.text, tag, url: null };
      this.progress.set(shipment, { ...release, commit, steps });
    }
  }

  async tag(shipments: Shipment[]): Promise<void> {
    const outcomes = await tagReleases(this.#session, shipments);
    for (const shipment of shipments) this.#record(shipment, "tag", outcomes.get(shipment.tag)!);
  }

  async publish(shipment: Shipment, registries: Registry[], sources: Sources): Promise<void> {
    if (this.#stopped.has(shipment)) return;
    const awaited = shipment.upstreams.map((upstream) => this.#awaited.get(upstream)).find(Boolean);
    if (awaited) this.#awaited.set(shipment.component, awaited);
    const step = await this.#attempt(() =>
      publishPackages(this.#session, sources, { shipment, registries }, awaited)
    );
    this.#record(shipment, "publish", step);
    if (awaited && !(step instanceof ReleaseError) && step.status === "left") {
      this.#stopped.add(shipment);
    }
  }

  /** Does nothing until the last of the components that share the tag has been published. */
  async release(shipment: Shipment, sources: Sources): Promise<void> {
    const sharing = this.#shipments.filter(({ tag }) => tag === shipment.tag);
    if (sharing.at(-1) !== shipment || sharing.some((each) => this.#stopped.has(each))) return;
    const members = sharing.filter(({ component }) => wantsForgeRelease(this.#session, component));
    for (const each of sharing) this.#record(each, "release", skipped("forge_release is false"));
    if (members.length === 0) return;

    const outcome = await this.#attempt(() => releaseOnForge(this.#session, sources, members));
    for (const member of members) {
      if (outcome instanceof ReleaseError) this.#record(member, "release", outcome);
      else {
        this.#record(member, "release", outcome.step);
        this.progress.get(member)!.url = outcome.url;
      }
    }
  }

  /** A forge that has not answered all its retries is not asked again for each release. */
  get isForgeDown(): boolean {
    return this.failures.some(({ code }) => code === "forge_unreachable");
  }

  #attempt<T>(work: () => Promise<T>): Promise<T | ReleaseError> {
    stopIfInterrupted(this.#session.options);
    return work().catch((error) => asFailure(this.#session, error));
  }

  #record(shipment: Shipment, name: StepName, outcome: PublishStep | ReleaseError): void {
    const hasFailed = outcome instanceof ReleaseError;
    this.progress.get(shipment)!.steps[name] = hasFailed ? failed(outcome.message) : outcome;
    if (hasFailed) this.failures.push(outcome);
    if (!hasFailed || name === "release") return;
    this.#stopped.add(shipment);
    this.#awaited.set(shipment.component, shipment.tag);
  }
}

export async function finishReleases(
  config: Config,
  options: PublishOptions,
): Promise<PublishReport> {
  if (options.snapshot !== undefined) {
    return await publishSnapshots(config, options.snapshot, options);
  }
  checkNoSnapshot(config);
  const session = await openSession(config, options);
  const shipments = await findShipments(session, options.tags ?? []);
  const ours = shipments.filter(({ isForeign }) => !isForeign);
  const registries = findRegistries(session, ours);
  // A missing or wrong token is found before anything is tagged.
  const forForge = ours.find(({ component }) => wantsForgeRelease(session, component));
  if (forForge) await session.forge().releaseStatus(forForge.tag, []);

  await using sources = await Sources.open(session);
  const publication = new Publication(session, shipments);
  await publication.tag(ours);
  for (const shipment of ours) {
    if (publication.isForgeDown) break;
    await publication.publish(shipment, registries.get(shipment)!, sources);
    await publication.release(shipment, sources);
  }

  const { progress, failures } = publication;
  return reportOf([...progress.values()], { warnings: session.warnings, failures });
}
