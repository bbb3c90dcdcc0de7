import { GuideError } from "../errors.js";

const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?\r?\n)??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([\w.-]+)/;

/** Python's names for encodings, where the WHATWG's differ. */
const LABELS: readonly (readonly [RegExp, string])[] = [
  [/^utf-?8.*/, "utf-8"],
  [/^(?:latin-?1|iso-?8859-1|iso-latin-1|l1)(?:-unix|-dos)?$/, "latin1"],
  [/^latin-?9$/, "iso-8859-15"],
  [/^latin-(\d)$/, "latin$1"],
  [/^cp932$/, "shift_jis"],
  [/^cp936$/, "gbk"],
  [/^cp949$/, "euc-kr"],
  [/^cp950$/, "big5"],
  [/^mac-?roman$/, "macintosh"],
];

/**
 * Decodes a file as its byte-order mark or its coding line says, else as UTF-8. `name` is for the error. With `lossy`,
 * invalid bytes are replaced, as Node and npm do.
 */
export function decode(bytes: Uint8Array, name: string, { lossy = false } = {}): string {
  const encoding = encodingOf(bytes);
  // The WHATWG's "latin1" is really Windows-1252.
  if (encoding === "latin1") return decodeLatin1(bytes);
  if (encoding.startsWith("utf-32")) return decodeUtf32(bytes, encoding, name);
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: !lossy });
  } catch {
    throw new GuideError(
      "input",
      `${name}:1: unknown encoding "${encoding}". Correct the coding line, or save the file as UTF-8.`,
    );
  }
  try {
    return decoder.decode(bytes);
  } catch {
    const line = (new TextDecoder(encoding).decode(bytes).split("\uFFFD", 1)[0] ?? "").split("\n").length;
    // In any other kind of file, a coding line would be a syntax error or a part of the content.
    const otherCure = /\.py[iw]?$/i.test(name)
      ? ', or name its encoding in a first line such as "# coding: latin-1"'
      : "";
    throw new GuideError(
      "input",
      `${name}:${line}: not valid ${encoding.toUpperCase()}. Save the file as UTF-8${otherCure}.`,
    );
  }
}

export function encodingOf(bytes: Uint8Array): string {
  const head = decodeLatin1(bytes.subarray(0, 400));
  if (head.startsWith("\xff\xfe\0\0")) return "utf-32le";
  if (head.startsWith("\0\0\xfe\xff")) return "utf-32be";
  // Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
  if (/^(?:\xff\xfe|[^\0]\0[^\0]\0)/.test(head)) return "utf-16le";
  if (/^(?:\xfe\xff|\0[^\0]\0[^\0])/.test(head)) return "utf-16be";
  const declared = CODING_LINE.exec(head)?.[1]?.toLowerCase().replaceAll("_", "-") ?? "utf-8";
  const label = LABELS.find(([pattern]) => pattern.test(declared));
  return label ? declared.replace(...label) : declared;
}

function decodeUtf32(bytes: Uint8Array, encoding: string, name: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    let text = "";
    for (let at = 4; at < bytes.length; at += 4) {
      text += String.fromCodePoint(view.getUint32(at, encoding === "utf-32le"));
    }
    return text;
  } catch {
    throw new GuideError("input", `${name}: not valid UTF-32. Save the file as UTF-8.`);
  }
}

function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  // The bytes are converted in pieces, because a call takes only so many arguments.
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}
