const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const STRING_STOP = /["\\]/g;

/**
 * Follows a JSON text as it arrives, and decodes the strings of its top-level object. It does not judge validity:
 * `JSON.parse` does, on the whole.
 */
export class JsonScanner {
  text = "";
  /** The outermost bracket has closed. */
  complete = false;
  readonly #closers: string[] = [];
  #expectsKey = false;
  #key = "";
  /** The string so far, while one is open. */
  #string: string | undefined;
  /** The offset just after the quote that opened the latest string. */
  #stringStart = 0;
  /** An escape that a chunk has ended in, from its backslash on. */
  #escape = "";
  /** The length of the text that would be valid if the open brackets were closed. */
  #safe = 0;

  /** `onField` gets each piece of a top-level string as it is decoded. */
  constructor(private readonly onField: (key: string, piece: string) => void) {}

  feed(chunk: string): void {
    const base = this.text.length;
    this.text += chunk;
    for (let index = 0; index < chunk.length && !this.complete; ) {
      if (this.#string === undefined) this.#structure(chunk[index++] as string, base + index);
      else if (this.#escape) this.#escaped(chunk[index++] as string);
      else {
        STRING_STOP.lastIndex = index;
        const stop = STRING_STOP.exec(chunk)?.index ?? chunk.length;
        this.#add(chunk.slice(index, stop));
        index = stop + 1;
        if (chunk[stop] === "\\") this.#escape = "\\";
        else if (chunk[stop] === '"') this.#endString(base + index);
      }
    }
  }

  /** Text that was cut off, with its last string and its brackets closed. */
  repaired(): string {
    const inValue = this.#string !== undefined && !this.#expectsKey;
    const kept = inValue
      ? `${this.text.slice(0, this.text.length - this.#escape.length)}"`
      : this.text.slice(0, this.#safe);
    return kept + this.#closers.toReversed().join("");
  }

  /** While a top-level string is open: the fields before it, and itself as an empty one. */
  fieldsSoFar(): Record<string, unknown> | undefined {
    try {
      return JSON.parse(`${this.text.slice(0, this.#stringStart)}"}`);
    } catch {
      return undefined;
    }
  }

  get #inField(): boolean {
    return !this.#expectsKey && this.#closers.length === 1 && this.#closers[0] === "}";
  }

  #structure(character: string, end: number): void {
    if (character === '"') [this.#string, this.#stringStart] = ["", end];
    else if (character === ":") this.#expectsKey = false;
    else if (character === ",") this.#expectsKey = this.#closers.at(-1) === "}";
    else if ("{[]}".includes(character)) {
      if (character === "{" || character === "[") this.#closers.push(character === "{" ? "}" : "]");
      else this.#closers.pop();
      this.#expectsKey = character === "{";
      this.complete = this.#closers.length === 0;
      this.#safe = end;
    }
  }

  #escaped(character: string): void {
    const written = this.#escape + character;
    this.#escape = written[1] === "u" && written.length < 6 ? written : "";
    if (this.#escape) return;
    this.#add(
      written[1] === "u"
        ? String.fromCharCode(Number.parseInt(written.slice(2), 16))
        : (ESCAPES[character] ?? character),
    );
  }

  #add(piece: string): void {
    if (piece === "") return;
    this.#string += piece;
    if (this.#inField) this.onField(this.#key, piece);
  }

  #endString(end: number): void {
    if (this.#expectsKey) this.#key = this.#string as string;
    else this.#safe = end;
    this.#string = undefined;
  }
}
