import type * as v from "valibot";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { GuideError, type GuideErrorKind, messageOf } from "../../errors.js";
import { type Path, type Refuse, validate } from "../../validation.js";

/** A parsed YAML file that can say on which line each of its values stands. */
export class YamlFile {
  #document: Document | undefined;
  readonly #lines = new LineCounter();

  /** `json` is the value of a built-in file, which the build has parsed. Its text is then parsed only for an error. */
  constructor(
    readonly name: string,
    readonly text: string,
    private readonly json?: string,
  ) {
    if (json === undefined) this.#document = this.#parse();
  }

  /** @internal Users do not have the types of `yaml`, which is bundled. */
  get document(): Document {
    this.#document ??= this.#parse();
    return this.#document;
  }

  #parse(): Document {
    const document = parseDocument(this.text.replace(/\r(?!\n)/g, "\n"), {
      lineCounter: this.#lines,
      prettyErrors: false,
      merge: true,
    });
    const [error] = document.errors;
    if (!error) return document;
    const cure =
      error.code === "TAB_AS_INDENT" ? "Indent with spaces." : "Check the indentation, colons and quotes here.";
    this.#fail(error.pos[0], `broken YAML: ${error.message}. ${cure}`);
  }

  at(...path: Path): Refuse {
    return (problem, kind) => this.#fail(this.#offsetOf(path), problem, kind);
  }

  /** `file:line`, for a warning. */
  placeOf(...path: Path): string {
    return this.#place(this.#offsetOf(path));
  }

  read<Shape extends v.GenericSchema>(shape: Shape): v.InferOutput<Shape> {
    let value: unknown;
    try {
      if (this.json !== undefined) value = JSON.parse(this.json);
      else value = (hasTypedIntegers(this.text) ? withTypedIntegers(this.document) : this.document).toJS() ?? {};
    } catch (error) {
      this.#fail(0, `broken YAML: ${messageOf(error)}. Check its anchors and aliases.`);
    }
    return validate(shape, value, (path) => this.at(...path));
  }

  /** The offset of the deepest part of the path that the file has. */
  #offsetOf(path: Path): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
      const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
      node = pair ? pair.value : marker;
    }
    return offset;
  }

  #fail(offset: number, problem: string, kind: GuideErrorKind = "config"): never {
    throw new GuideError(kind, `${this.#place(offset)}: ${problem}`);
  }

  #place(offset: number): string {
    return `${this.name}:${Math.max(1, this.#lines.linePos(offset).line)}`;
  }
}

/** JSON cannot hold such a file's value. */
export function hasTypedIntegers(text: string): boolean {
  return text.includes("safe_values");
}

/** In `safe_values`, `1` and `1.0` are different values, which JavaScript's one kind of number would merge. */
function withTypedIntegers(document: Document): Document {
  const copy = document.clone();
  visit(copy, {
    Pair(_, { key, value }) {
      if (String(key) !== "safe_values" || !isSeq(value)) return;
      for (const item of value.items) {
        if (isScalar(item) && Number.isInteger(item.value) && !/\.|^[-+]?\d+e/i.test(item.source ?? ""))
          item.value = BigInt(item.value as number);
      }
    },
  });
  return copy;
}
