// Works out how a changelog writes its entries, by what most of its recent ones do.

import { mostCommon } from "../../base/most_common.ts";
import type { CommitReference, EntryLayout } from "./layout.ts";

const SHA = "[0-9a-f]{7,40}";
/** A commit's id: alone, as code, or as the text of a link. */
const ID = String.raw`(?<link>\[)?(?<code>${"`"})?${SHA}${"`"}?(?:\]\((?<url>\S*?)${SHA}\))?`;
const AT_START = new RegExp(String.raw`^(?:\[#\d+\]\(\S+\) )?(?<before>\(?)${ID}(?<after>\)?:? )`);
const AT_END = new RegExp(
  String.raw`(?<before>(?: -)? \(?)${ID}(?<after>\)?)(?=$|, closes | - | \(| by )`,
);
const REQUEST_LINK = /\[#(\d+)\]\((https?:\S*\/)\1\)/;
const SCOPE_FORMS: EntryLayout["scope"][] = [
  ["**", ":** "],
  ["**", "**: "],
  ["*(", ")* "],
  ["_(", ")_ "],
  ["(**", "**) "],
  ["**(", ")** "],
];
const LONGEST_LINE = 2000;

/** `items` are list items, newest first. `usual` settles what they do not show. */
export function learnEntryLayout(items: string[], usual: EntryLayout): EntryLayout {
  if (items.length === 0) return usual;
  const texts = items.map((item) => item.slice(2, LONGEST_LINE).split("\n")[0]!.trim());
  const scopes = texts.flatMap((text) => {
    const form = SCOPE_FORMS.find((candidate) => startsWithScope(text, candidate));
    return form ? [form] : [];
  });
  const references = texts.flatMap((text) => referenceIn(text) ?? []);
  // Lines about dependencies, and those that people add, have no commit.
  const namesCommits = references.length * 3 >= texts.length;
  const inWords = texts.filter((text) => /^\p{L}+ /u.test(text));
  const capitals = inWords.filter((text) => /^\p{Lu}/u.test(text));
  return {
    bullet: mostCommon(items.map((item) => /^. {1,3}/.exec(item)![0]))!,
    scope: mostCommon(scopes) ?? usual.scope,
    commit: namesCommits ? references[0]! : null,
    requestUrl: texts.map((text) => REQUEST_LINK.exec(text)?.[2]).find(Boolean) ?? null,
    // A tool copies subjects as they are, so its entries show the habits of authors, not a rule.
    capitalized: !namesCommits && inWords.length > 0 && capitals.length >= inWords.length * 0.9,
  };
}

function startsWithScope(text: string, [before, after]: EntryLayout["scope"]): boolean {
  const end = text.indexOf(after, before.length);
  return text.startsWith(before) && end !== -1 &&
    /^[\w@/.,-]+$/.test(text.slice(before.length, end));
}

function referenceIn(text: string): CommitReference | undefined {
  const atStart = AT_START.exec(text);
  const match = atStart ?? AT_END.exec(text);
  // A word such as "defaced", and a number, are made of the same characters as an id.
  const isId = match && (match.groups!.url || /[a-f].*\d|\d.*[a-f]/.test(match[0]));
  if (!isId) return undefined;
  const { before, after, code, url } = match.groups!;
  return {
    place: atStart ? "start" : "end",
    around: [before!, after!],
    inCode: code !== undefined,
    url: url ?? null,
  };
}
