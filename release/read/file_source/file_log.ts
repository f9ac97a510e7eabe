// The past of the change files: which commit added each, and which took something away.

import { CHANGE_DIRECTORY, isPrereleasedFile, pathAsWritten } from "../../changes/files/paths.ts";
import { type FileEvent, readDirectoryLog } from "../../git/directory_log.ts";
import type { CommitGraph } from "../../git/graph.ts";
import type { History } from "../../history/history.ts";

/** Most files are young, so the log is read this many commits back at first, and then ever further. */
const FIRST_STEP = 256;

/** Paths are relative to the config's root. */
export class FileLog {
  readonly #history: History;
  readonly #graph: CommitGraph;
  /** Newest first. */
  readonly #events: FileEvent[] = [];
  #commitsRead = 0;

  constructor(history: History, graph: CommitGraph) {
    this.#history = history;
    this.#graph = graph;
  }

  /** The events in the commits that `to` reaches and none of `from` does, newest first. */
  async eventsBetween(from: string[], to = this.#history.repository.head): Promise<FileEvent[]> {
    if (to === null) return [];
    const span = this.#graph.between(from, to);
    await this.#readUpTo(span.length);
    return this.#events.filter(({ sha }) => this.#graph.has(span, sha));
  }

  /** The commit that added a file which the commit `at` has. Null where history does not show it. */
  async originOf(path: string, at: string): Promise<string | null> {
    const addition = await this.#lastAddition(path, at);
    if (!addition) return null;
    const [parent] = this.#graph.parentsOf(addition.sha);
    // Where a shallow clone is cut off, every file seems to be new.
    if (parent === undefined) return this.#history.repository.shallow ? null : addition.sha;
    const earlierPath = isPrereleasedFile(path) ? pathAsWritten(path) : addition.movedFrom;
    return (earlierPath && await this.originOf(earlierPath, parent)) || addition.sha;
  }

  async #lastAddition(path: string, at: string): Promise<FileEvent | undefined> {
    const isWanted = (event: FileEvent) =>
      event.kind === "added" && event.path === path && this.#graph.isAncestor(event.sha, at);
    while (!this.#events.some(isWanted) && this.#commitsRead < this.#graph.shas.length) {
      await this.#readUpTo(this.#commitsRead * 4 + FIRST_STEP);
    }
    return this.#events.find(isWanted);
  }

  async #readUpTo(count: number): Promise<void> {
    const { repository: { top, prefix }, clone } = this.#history;
    const shas = this.#graph.shas.slice(this.#commitsRead, count);
    this.#commitsRead += shas.length;
    const directory = prefix + CHANGE_DIRECTORY;
    for (const event of await readDirectoryLog(top, clone, { shas, directory })) {
      const [path, movedFrom] = [
        event.path.slice(prefix.length),
        event.movedFrom?.slice(prefix.length),
      ];
      this.#events.push({ ...event, path, movedFrom });
    }
  }
}
