/**
 * Remembers the text that each chunk came as. A chunk that passes unchanged goes out as that text, since writing it
 * afresh would round a large number.
 */
export class Originals {
  readonly #known = new WeakMap<object, { json: string; text: string }>();

  /** `text` is the chunk's JSON with any frame around it. */
  note(chunk: object, json: string, text = json): void {
    this.#known.set(chunk, { json, text });
  }

  /** A repair may have changed the chunk in place, so it is compared with its JSON, and not only known by identity. */
  ifUnchanged(chunk: unknown): string | undefined {
    const known = this.#known.get(Object(chunk));
    const now = known && JSON.stringify(chunk);
    return known && (now === known.json || now === JSON.stringify(JSON.parse(known.json))) ? known.text : undefined;
  }
}
