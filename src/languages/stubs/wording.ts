import { meaningsOf } from "../elision/meanings.js";
import type { Meaning } from "../elision/vocabulary.js";

/** An `invitation` asks the reader for code, a `todo` notes that some is missing, and a `reason` says that none is. */
export type Remark = "invitation" | "todo" | "reason";

const LONGEST = 120;
const TODO = /^[\s#/*@]*(?:todo|fixme)\b/i;
const REASON =
  /\b(?:sub-?class|overrid|child class|derived class|hook\b|no-?op\b|intentional|deliberate|on purpose|do(?:es)? nothing|nothing to|not (?:supported|needed))/i;
/** Code that is commented out, a question or a quotation. */
const NOT_A_PHRASE = /[={};?"`]|\w\(/;
const YOUR =
  /(?<!\p{L})(?:your|tus?|su|seu|sua|votre|ton|tuo|tua|deine?n?|ihre?n?|ваш\p{L}*|сво\p{L}+|kodunuzu?|của bạn|anda)(?!\p{L})|[你您]的|あなたの/iu;
const IMPLEMENT_THIS =
  /^(?:(?:todo|fixme)\W+)?(?:please )?(?:(?:implement|complete|fill in) (?:me|this(?: function| method| class)?)(?: here| later| yourself)?|implement|to be implemented|implement(?:ar|a|e)? (?:aqu[ií]|here)|à implémenter|da implementare|hier implementieren|待实现|待實作)$/i;
/**
 * "Write" and "implement" in the languages for which an elision needs no such word. It takes lower case,
 * since ignoring the case of every letter there is takes milliseconds to compile.
 */
const WRITE =
  /(?<!\p{L})(?:insert|escrib\p{L}*|escrev\p{L}*|implement(?:ar|a|e|ez|ieren?)|écri\p{L}*|scrivi|inserisci|schreib\p{L}*|напиш\p{L}*|реализу\p{L}*|yaz\p{L}*|viết|thêm|tulis\p{L}*|tambahkan)(?!\p{L})|编写|撰寫|記述|書いて(?:ください)?|작성/u;
/** With one of these, the comment is about code that exists, here or elsewhere. */
const ABOUT_EXISTING: readonly Meaning[] = ["clause", "is", "old", "rest", "other", "same", "omitted", "brevity"];

export function remarkOf(comment: string): Remark | undefined {
  if (REASON.test(comment)) return "reason";
  if (comment.length <= LONGEST && invites(comment.replace(/^[\s#/*.<[(=-]+|[\s#/*.…>\])=!。-]+$/g, "")))
    return "invitation";
  return TODO.test(comment) ? "todo" : undefined;
}

/** Whether an error's message tells its caller why there is no result, which is then all that the function is for. */
export function explainsRefusal(message: string): boolean {
  return REASON.test(message) || /\b(?:cannot|can't|because|unsupported|instead)\b/i.test(message);
}

function invites(phrase: string): boolean {
  if (IMPLEMENT_THIS.test(phrase)) return true;
  const lower = phrase.toLowerCase();
  // Turkish joins "your" to the word for code.
  const meanings = meaningsOf(lower.replace(WRITE, " ").replace(/kodunuzu?/, "kodu"), 4);
  if (!meanings?.known.has("code") || NOT_A_PHRASE.test(phrase)) return false;
  const { known, unknown } = meanings;
  if (ABOUT_EXISTING.some((meaning) => known.has(meaning))) return false;
  const isYours = YOUR.test(phrase);
  const asks = known.has("add") || WRITE.test(lower);
  if (!known.has("here")) return isYours && asks && unknown <= 2;
  // "Unreachable code here" is a remark, so without "your" or a verb there may be no other word.
  return isYours || (asks ? unknown <= 3 : unknown === 0 || /\bgoes here$/i.test(phrase));
}
