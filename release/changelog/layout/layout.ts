import type { Site } from "../links.ts";
import type { Dialect } from "./dialects.ts";

/** How one changelog writes a release. learn.ts works it out from the releases that a file has. */
export interface Layout {
  dialect: Dialect;
  /** The heading, with what goes above and below it, up to the notes. */
  heading(release: HeadedRelease): string;
  /** The titles of the file's sections, in their usual order. Null when it has plain lists. */
  titles: string[] | null;
  /** What starts the title of a section, such as "###". */
  sectionMarks: string;
  /** What stands between the end of one line and the start of the next part. */
  gaps: {
    afterTitle: string;
    betweenEntries: string;
    betweenSections: string;
    afterRelease: string;
  };
  entry: EntryLayout;
  /** The repository's web address, as the file's links have it. */
  repository: Site | null;
}

export interface EntryLayout {
  bullet: string;
  /** What stands before and after an entry's scope. */
  scope: [before: string, after: string];
  /** How an entry names its commit; null when entries do not. */
  commit: CommitReference | null;
  /** The address of a pull request, up to its number; null when `#12` is not linked. */
  requestUrl: string | null;
  capitalized: boolean;
  /** Such as "####", where a note with a title and more text gets a heading, as knope gives it. */
  titleMarks?: string;
}

export interface CommitReference {
  place: "start" | "end";
  /** What stands before and after the id, or the link that holds it. */
  around: [before: string, after: string];
  inCode: boolean;
  /** The address of a commit, up to its id; null when it is not linked. */
  url: string | null;
}

/** What a heading may show. */
export interface HeadedRelease {
  version: string;
  tag: string;
  previousTag: string | null;
  now: Date;
  /** Whether the heading to follow may be another component's, and so hold another name. */
  mayNameAnother: boolean;
}
