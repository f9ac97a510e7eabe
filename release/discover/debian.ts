import { readTopStanza } from "../files/debian.ts";
import { type Finder, foundAt } from "./found.ts";

const CHANGELOG = "debian/changelog";

export const DEBIAN_FINDER: Finder = {
  ecosystem: "debian",
  suffix: "-deb",
  find(tree) {
    const file = tree.text(CHANGELOG);
    const stanza = file && tree.attempt(() => readTopStanza(file));
    if (!stanza) return [];
    return [{
      ...foundAt(CHANGELOG, { name: stanza.package, rootPaths: [] }),
      directory: "",
      paths: tree.present("debian/**", "src/**"),
      writers: [{ type: "debian-changelog", file: CHANGELOG, package: stanza.package }],
      changelog: null,
    }];
  },
};
