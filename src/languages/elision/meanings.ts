import { type Meaning, VOCABULARY } from "./vocabulary.js";

/** What the words of a comment mean, as far as the vocabulary knows them. */
export interface Meanings {
  known: ReadonlySet<Meaning>;
  /** How many words it does not know. Two characters of Chinese, Japanese or Korean count as one. */
  unknown: number;
  /** The first word that is not a filler. */
  first: Meaning | "unknown" | undefined;
}

/** A tree of phrases, with one word on each branch. */
interface Phrases {
  meaning?: Meaning;
  next: Map<string, Phrases>;
}

/** These scripts do not set their words apart, or join particles to them, so each character is taken as a word. */
const UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af";
const WORD = new RegExp(`[${UNSPACED}]|[a-z_\\d\u00df-\u052f]+`, "g");
const SHORTEST_STEM = 3;

function wordsOf(text: string): string[] {
  const lower = text.toLowerCase();
  const plain = /[^ -~]/.test(lower)
    ? lower
        .normalize("NFD")
        .replace(/\p{Script=Inherited}(?<![\u3099\u309a])/gu, "")
        .normalize("NFC")
    : lower;
  return plain.match(WORD) ?? [];
}

let index: { phrases: Phrases; stems: Map<string, Meaning>; stemStarts: Set<string> } | undefined;

function buildIndex(): NonNullable<typeof index> {
  const phrases: Phrases = { next: new Map() };
  const stems = new Map<string, Meaning>();
  for (const [meaning, entries] of Object.entries(VOCABULARY) as [Meaning, string][]) {
    for (const entry of entries.split(/\s+/)) {
      const words = wordsOf(entry.replaceAll("_", " "));
      if (entry.endsWith("*")) stems.set(words.join(""), meaning);
      let branch = phrases;
      for (const word of words) {
        const next = branch.next.get(word) ?? { next: new Map() };
        branch.next.set(word, next);
        branch = next;
      }
      branch.meaning ??= meaning;
    }
  }
  return { phrases, stems, stemStarts: new Set([...stems.keys()].map((stem) => stem.slice(0, SHORTEST_STEM))) };
}

/** The meaning of the longest phrase that starts at a word, and how many words that phrase has. */
function phraseAt(words: readonly string[], from: number): { meaning: Meaning | undefined; length: number } {
  index ??= buildIndex();
  const found: ReturnType<typeof phraseAt> = { meaning: undefined, length: 1 };
  let branch: Phrases | undefined = index.phrases;
  for (let at = from; branch && at < words.length; at++) {
    branch = branch.next.get(words[at] as string);
    if (!branch?.meaning) continue;
    found.meaning = branch.meaning;
    found.length = at - from + 1;
  }
  const word = words[from] as string;
  if (found.meaning || word.includes("_") || !index.stemStarts.has(word.slice(0, SHORTEST_STEM))) return found;
  for (let length = word.length - 1; !found.meaning && length >= SHORTEST_STEM; length--) {
    found.meaning = index.stems.get(word.slice(0, length));
  }
  return found;
}

/** Gives nothing for a text with more than `mostUnknown` unknown words, which is where most comments end. */
export function meaningsOf(text: string, mostUnknown: number): Meanings | undefined {
  const words = /\d/.test(text) ? wordsOf(text).filter((word) => !/^\d+$/.test(word)) : wordsOf(text);
  const known = new Set<Meaning>();
  let unknown = 0;
  let first: Meanings["first"];
  for (let at = 0; at < words.length; ) {
    const { meaning, length } = phraseAt(words, at);
    if (meaning) known.add(meaning);
    else unknown += (words[at] as string) >= "\u3040" ? 0.5 : 1;
    if (unknown > mostUnknown) return undefined;
    if (meaning !== "filler" && meaning !== "is") first ??= meaning ?? "unknown";
    at += length;
  }
  return { known, unknown, first };
}
