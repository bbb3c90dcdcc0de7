import { type Meanings, meaningsOf } from "./meanings.js";
import { PLACE, type Place } from "./place.js";
import type { Meaning } from "./vocabulary.js";

const LONGEST = 200;
const MOST_UNKNOWN = 6;
const ELLIPSIS = String.raw`(?:\.\.\.|…|。。。|・・・|⋯)`;
const LONE_ELLIPSIS = new RegExp(`^[([]?${ELLIPSIS}[.…]{0,3}[)\\]]?$`);
/** People carry a sentence on from an earlier comment with "... and". */
const LEADING_ELLIPSIS = new RegExp(`^[([<（【]? ?${ELLIPSIS}(?![. ]*(?:and(?! so on| \\d)|but|or|then|now)\\b)`, "i");
const TRAILING_ELLIPSIS = new RegExp(`${ELLIPSIS} ?[)\\]>）】]?$`);
const BRACKETED = /^[([<（【].*[)\]>）】]$/;
/** Code that is commented out, a question, a quotation, a diagram, or a line that introduces what follows. */
const NOT_A_PHRASE = /[={};?"`]|^\.{3}[\w.]+(?:\(.*\))?,$|^\.{4,}\w+\.*$|[:：]$/;
/** A list of what was left out, as in "other methods (get, put) remain" and "existing code: get, put". */
const ASIDE = /(?<=[\p{L}\d] ?)[(（][^()（）]*[)）]|(?<=\p{L}{5}|\)|[^ -~]):.*/gu;
const REST_API = /\bREST\b(?! OF)/g;
const EXCUSE = /\b(?:omitted|skipped|truncated|removed|left out|not shown) (?:here )?for (?:brevity|space)\b/i;

/** How a phrase is set off from ordinary comments. */
interface Form {
  leading: boolean;
  trailing: boolean;
  bracketed: boolean;
}

/** A comment's text on one line, without markers and rules of dashes. It is empty if the text is too long to be an elision. */
function phraseOf(text: string): string {
  if (text.length > 2 * LONGEST) return "";
  const phrase = text
    .replace(/\s+/g, " ")
    .replace(/^(?:[ #/*=~-]|\{(?=\/)|<!--)+/, "")
    .replace(/(?:-->|\*\/\})$/, "");
  let end = phrase.length;
  while (end > 0 && " #/*=~-".includes(phrase.charAt(end - 1))) end--;
  return end > LONGEST ? "" : phrase.slice(0, end);
}

export function isLoneEllipsis(text: string): boolean {
  return LONE_ELLIPSIS.test(phraseOf(text));
}

/** Whether an ellipsis or brackets set the text off. */
export function isSetOff(text: string): boolean {
  return Object.values(formOf(phraseOf(text))).includes(true);
}

function formOf(phrase: string): Form {
  return {
    leading: LEADING_ELLIPSIS.test(phrase),
    trailing: TRAILING_ELLIPSIS.test(phrase),
    bracketed: BRACKETED.test(phrase),
  };
}

/**
 * The lowest place at which a comment with this text stands in for code, or nothing if it never does. The plainer its
 * words and its form are, the less its place has to add.
 */
export function lowestPlaceOfElision(text: string): Place | undefined {
  const phrase = phraseOf(text);
  if (EXCUSE.test(phrase)) return PLACE.trailing;
  if (phrase === "" || NOT_A_PHRASE.test(phrase)) return undefined;
  let lowest: Place | undefined;
  for (const reading of /[(（:]/.test(phrase) ? [phrase, phrase.replace(ASIDE, " ")] : [phrase]) {
    const meanings = meaningsOf(reading.replace(REST_API, "api"), MOST_UNKNOWN);
    const place = meanings?.first && weigh(meanings, formOf(phrase));
    if (place !== undefined && (lowest === undefined || place < lowest)) lowest = place;
  }
  return lowest;
}

function weigh({ known, unknown, first }: Meanings, { leading, trailing, bracketed }: Form): Place | undefined {
  const has = (...meanings: Meaning[]): boolean => meanings.some((meaning) => known.has(meaning));
  const ofCode = has("code", "unit");
  const ofAnything = ofCode || has("data");
  /** It names code that exists elsewhere. "Other" and "more" may as well name code that is yet to be written. */
  const existing = has("rest", "old");
  const points = existing || has("other");
  const leftOut = has("same", "omitted", "brevity");
  const setOff = leading || trailing || bracketed;
  /** An unknown first word is most often a verb, as in "Parse the rest of the code". */
  const isNounPhrase = first !== "unknown";

  if (has("clause") || (has("add") && !(has("old") && has("here")))) {
    if (leading && ofCode && (existing || leftOut) && isNounPhrase && !has("add")) return PLACE.branch;
    return leading && trailing && ofAnything ? PLACE.apart : undefined;
  }

  if (has("is") && !leftOut && !has("here") && !leading) return undefined;

  if (!points && !leftOut && !leading) return undefined;

  // Each row is a kind of elision, with an example. The first that fits has the lowest place.
  const kinds: readonly (readonly [fits: boolean, place: Place])[] = [
    // ... other validation methods
    [leading && (points || leftOut) && ofCode && unknown <= 3, PLACE.trailing],
    // ... existing validation
    [leading && (first === "old" || has("omitted")) && unknown <= 3, PLACE.trailing],
    // ... 40 more lines
    [leading && (points || leftOut) && unknown === 0, PLACE.trailing],
    // The rest of the code stays the same
    [points && leftOut && has("code") && unknown <= 1 && isNounPhrase, PLACE.trailing],
    // Other cart methods are unchanged
    [points && leftOut && ofCode && unknown <= 2 && isNounPhrase, PLACE.heading],
    // Everything else as before
    [has("rest") && leftOut && !has("data") && unknown === 0, PLACE.heading],
    // Validation code omitted
    [has("omitted", "brevity") && ofCode && unknown <= (has("is") ? 0 : 2), PLACE.heading],
    // Insert the original methods here; (existing imports)
    [existing && ofCode && (has("here") || setOff) && unknown <= 1 && isNounPhrase, PLACE.heading],
    // Existing logic; rest of the method
    [(has("rest") ? ofCode : has("old") && has("code")) && unknown <= 2 && isNounPhrase, PLACE.branch],
    // Other handlers...
    [setOff && (points || leftOut) && unknown <= (ofAnything ? 3 : 1) && (isNounPhrase || leftOut), PLACE.branch],
    // ... your app logic; ... rest of the checkout flow
    [leading && (ofAnything || points || leftOut) && unknown <= 3, PLACE.branch],
    // Two ellipses tell in any language.
    [leading && trailing, PLACE.apart],
    // No changes below this line; the sort and filter methods stay the same
    [
      leftOut && (ofCode ? unknown <= 3 : has("rest", "other") ? unknown <= 2 : unknown === 0 && !has("data")),
      PLACE.apart,
    ],
    // Other routes go here; keep the previous helpers
    [points && (has("here") ? ofAnything : has("keep") && ofCode) && unknown <= 2 && isNounPhrase, PLACE.apart],
    // Other methods
    [points && ofAnything && unknown <= (ofCode ? 2 : 0) && isNounPhrase, PLACE.last],
    // Rest of the checkout flow
    [first === "rest" && unknown <= 2, PLACE.last],
  ];
  return kinds.find(([fits]) => fits)?.[1];
}
