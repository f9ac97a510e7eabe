import type { ProjectConfig } from "../../config/types.ts";
import { commitUrl, compareUrl, siteAt } from "../links.ts";
import { isoDate } from "./dates.ts";
import { PLAIN } from "./dialects.ts";
import type { Layout } from "./layout.ts";

/** wharf's own layout. With a repository's address, it has links. */
export function ownLayout(url: string | null, project: Pick<ProjectConfig, "forge">): Layout {
  const repository = url ? siteAt(url, project) : null;
  return {
    dialect: PLAIN,
    heading({ version, tag, previousTag, now }) {
      const link = repository && previousTag ? `(${compareUrl(repository, previousTag, tag)})` : "";
      return `## [${version}]${link} - ${isoDate(now)}\n\n`;
    },
    titles: [],
    sectionMarks: "###",
    gaps: { afterTitle: "\n", betweenEntries: "", betweenSections: "\n", afterRelease: "\n" },
    entry: {
      bullet: "- ",
      scope: ["**", "**: "],
      commit: {
        place: "end",
        around: [" (", ")"],
        inCode: true,
        url: repository && commitUrl(repository, ""),
      },
      requestUrl: null,
      capitalized: false,
    },
    repository,
  };
}
