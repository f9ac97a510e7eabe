import type { Component, Config } from "../../config/types.ts";
import { type Changelog, parseChangelog } from "../document.ts";
import type { Layout } from "./layout.ts";
import { learnLayout } from "./learn.ts";
import { ownLayout } from "./own.ts";

export interface ChosenLayout {
  layout: Layout;
  /** Set when the component's changelog shows no release, and this one was followed instead. */
  model?: Changelog;
}

/** The layout for a component's next release. `read` gives a changelog's text, if it exists. */
export function chooseLayout(
  component: Component,
  { config, repository, read }: {
    config: Config;
    /** Set under `changelog_links`. */
    repository: string | null;
    read(file: string): string | undefined;
  },
): ChosenLayout {
  const own = ownLayout(repository, config.project);
  if (config.project.changelog_style !== "follow") return { layout: own };
  const parse = ({ changelog }: Component) => parseChangelog((changelog && read(changelog)) ?? "");
  const hasRelease = ({ blocks }: Changelog) => blocks.some(({ heading }) => heading.version);

  const changelog = parse(component);
  if (!hasRelease(changelog)) {
    // A new package's changelog looks like its neighbours'.
    const model = config.components.values().map(parse).find(hasRelease);
    if (model) return { layout: learnLayout(model, own, config.project), model };
  }
  return { layout: learnLayout(changelog, own, config.project) };
}
