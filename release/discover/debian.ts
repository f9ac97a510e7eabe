import { readTopStanza, STANZA_HEADER } from "../files/debian.ts";
import { type Finder, foundAt } from "./found.ts";

const CHANGELOG = "debian/changelog";

export const DEBIAN_FINDER: Finder = {
  ecosystem: "debian",
  suffix: "-deb",
  find(tree) {
    const file = tree.text(CHANGELOG);
    const stanza = file && tree.attempt(() => readTopStanza(file));
    if (!stanza) return [];
    // Without the epoch, the next version would sort below the last.
    const epoch = /^\d+(?=:)/.exec(STANZA_HEADER.exec(file.text.trimStart())![2]!)?.[0];
    const writer = { type: "debian-changelog" as const, file: CHANGELOG, package: stanza.package };
    return [{
      ...foundAt(CHANGELOG, { name: stanza.package, rootPaths: [] }),
      directory: "",
      paths: tree.present("debian/**", "src/**"),
      writers: [epoch ? { ...writer, epoch: Number(epoch) } : writer],
      changelog: null,
    }];
  },
};
