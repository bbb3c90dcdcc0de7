import * as v from "valibot";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { GuideError, type GuideErrorKind, messageOf } from "../../errors.js";
import { suggest } from "../../nearest.js";

export type Path = readonly (string | number)[];

/** Raises an error about one place in a file. */
export type Refuse = (problem: string, kind?: GuideErrorKind) => never;

/** A parsed YAML file that can say on which line each of its values stands. */
export class YamlFile {
  readonly document: Document;
  readonly #lines = new LineCounter();

  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    this.document = parseDocument(text, { lineCounter: this.#lines, prettyErrors: false, merge: true });
    const [error] = this.document.errors;
    if (!error) return;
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
      value = (this.text.includes("safe_values") ? withTypedIntegers(this.document) : this.document).toJS() ?? {};
    } catch (error) {
      this.#fail(0, `broken YAML: ${messageOf(error)}. Check its anchors and aliases.`);
    }
    return validate(shape, value, (path) => this.at(...path));
  }

  /** Of the deepest part of the path that is written down. */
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

/** `at` gives the way to refuse the value at a path. */
export function validate<Shape extends v.GenericSchema>(
  shape: Shape,
  value: unknown,
  at: (path: Path) => Refuse,
): v.InferOutput<Shape> {
  const result = v.safeParse(shape, value);
  if (result.success) return result.output;
  // A misspelt key is also a missing one, and the misspelling is the better news.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const path = (issue.path ?? []).map((item) => item.key as string | number);
  return at(path)(describe(issue, path, shape));
}

const KINDS: Readonly<Record<string, string>> = {
  Object: "a mapping of keys to values",
  Array: "a list",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

function describe(issue: v.BaseIssue<unknown>, path: Path, root: v.GenericSchema): string {
  const name = path.length > 0 ? `"${path.join(".")}"` : "the top level";
  const key = String(path.at(-1));
  if (issue.expected === "never") return `unknown key "${key}". ${suggest(key, keysAt(root, path.slice(0, -1)))}`;
  if (issue.input === undefined) return `${name} is missing. Add it.`;
  if (issue.type === "picklist") {
    const options = [...(issue.expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
    return `${name} cannot be ${issue.received}. ${suggest(String(issue.input), options)}`;
  }
  if (issue.kind === "validation") return `${name} ${issue.message}.`;
  return `${name} must be ${KINDS[issue.expected ?? ""] ?? issue.expected}, not ${KINDS[issue.received] ?? issue.received}.`;
}

interface Walkable {
  entries?: Record<string, Walkable>;
  wrapped?: Walkable;
  item?: Walkable;
  value?: Walkable;
  pipe?: Walkable[];
}

function keysAt(root: v.GenericSchema, path: Path): string[] {
  const unwrap = (shape: Walkable | undefined): Walkable | undefined =>
    shape?.wrapped ? unwrap(shape.wrapped) : (shape?.pipe?.findLast((step) => step.entries) ?? shape);
  let shape = unwrap(root as Walkable);
  for (const key of path) shape = unwrap(shape?.entries?.[key] ?? shape?.item ?? shape?.value);
  return Object.keys(shape?.entries ?? {});
}
