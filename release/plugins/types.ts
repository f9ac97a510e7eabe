import type { Component, Config } from "../config/types.ts";
import type { Commit } from "../history/commit.ts";
import type { Bump, NoteSection, Plan, Severity } from "../plan/types.ts";

/** What every hook is given. */
export interface PluginContext {
  /** The whole config. */
  config: Config;
  /** The plugin's own table, `[plugins.NAME]`; empty when there is none. */
  options: Record<string, unknown>;
}

/** Something that a plugin has to say about a plan or a repository. */
export interface PluginReport {
  /** An error stops a release, or fails `validate`. */
  severity: Severity;
  /** What is wrong. */
  message: string;
  /** The component that it is about. */
  component?: string;
  /** The file that it is about. */
  file?: string;
  /** The line in that file. */
  line?: number;
}

/**
 * Extends the planner. Every hook is optional and may be async. One that throws stops a release.
 *
 * @example Refuse major releases
 * ```ts
 * import type { Plugin } from "@wharf/wharf/release";
 *
 * export const noMajors: Plugin = {
 *   name: "no-majors",
 *   postPlan: ({ plan }) =>
 *     plan.bumps.filter((bump) => bump.kind === "major").map(({ component }) => ({
 *       severity: "error",
 *       message: "major releases are frozen",
 *       component,
 *     })),
 * };
 * ```
 */
export interface Plugin {
  /** The name of its table in the config. */
  name: string;
  /** Objects to a finished plan. */
  postPlan?(context: PluginContext & { plan: Plan }): PluginReport[] | Promise<PluginReport[]>;
  /** Adds sections to one bump's changelog and release notes. */
  enrichChangelog?(
    context: PluginContext & { plan: Plan; bump: Bump },
  ): NoteSection[] | Promise<NoteSection[]>;
  /** Gives advice to show with a plan. */
  statusLines?(context: PluginContext & { plan: Plan }): string[] | Promise<string[]>;
  /** Asked when none of a component's paths match a commit. True gives it all of its files. */
  affects?(
    context: PluginContext & { component: Component; commit: Commit },
  ): boolean | Promise<boolean>;
  /** Adds findings to `validate`. */
  validate?(context: PluginContext): PluginReport[] | Promise<PluginReport[]>;
}
