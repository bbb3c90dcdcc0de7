import { GuideError } from "../errors.js";
import { decode, encodingOf } from "./decode.js";

/** Gives the bytes of one character, or nothing if the encoding is not known to have it. */
type Encoder = (character: string) => Iterable<number> | undefined;

const BYTE_ORDER_MARK = "\uFEFF";

/** Encodes a file's new text as its old bytes were, with the same byte-order mark. `name` is for the error. */
export function encodeLike(original: Uint8Array, text: string, name: string): Uint8Array {
  const encoding = encodingOf(original);
  const encoder = encoderFor(encoding, original);
  const mark = [...((encoding.startsWith("utf") && encoder(BYTE_ORDER_MARK)) || [])];
  const refuse = (problem: string): never => {
    throw new GuideError("input", `${name}: ${problem} in ${encoding}, so it was not fixed. Save the file as UTF-8.`);
  };
  const encode = (content: string): Uint8Array => {
    const bytes = mark.every((byte, index) => original[index] === byte) ? [...mark] : [];
    for (const character of content) bytes.push(...(encoder(character) ?? refuse(`"${character}" cannot be written`)));
    return Uint8Array.from(bytes);
  };
  // Some encodings have two ways to write a character, or switch between character sets.
  const again = encode(decode(original, name));
  if (again.length !== original.length || again.some((byte, index) => byte !== original[index]))
    refuse("the file cannot be written back byte for byte");
  return encode(text);
}

function encoderFor(encoding: string, original: Uint8Array): Encoder {
  const unit = (value: number, width: number): number[] => {
    const bytes = Array.from({ length: width }, (_, index) => (value >>> (8 * index)) & 255);
    return encoding.endsWith("be") ? bytes.reverse() : bytes;
  };
  const codeOf = (character: string): number => character.codePointAt(0) as number;
  if (encoding.startsWith("utf-32")) return (character) => unit(codeOf(character), 4);
  if (encoding.startsWith("utf-16")) return (character) => character.split("").flatMap((half) => unit(codeOf(half), 2));
  if (encoding === "latin1") return (character) => (codeOf(character) < 256 ? [codeOf(character)] : undefined);
  const utf8 = new TextEncoder();
  const other = encoding === "utf-8" ? (character: string) => utf8.encode(character) : learnEncoder(encoding, original);
  return (character) => (codeOf(character) < 128 ? [codeOf(character)] : other(character));
}

/** JavaScript can only decode the legacy encodings, so the file itself has to show how its characters are written. */
function learnEncoder(encoding: string, original: Uint8Array): Encoder {
  const decoder = new TextDecoder(encoding);
  const known = new Map<string, Uint8Array>();
  for (let start = 0, end = 1; end <= original.length; end++) {
    const character = decoder.decode(original.subarray(end - 1, end), { stream: true });
    if (character === "") continue;
    known.set(character, original.subarray(start, end));
    start = end;
  }
  return (character) => known.get(character);
}
