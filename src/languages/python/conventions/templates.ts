import type { Source } from "../../source.js";
import { callsFunction, isText, methodOf } from "../idioms/idiom.js";
import { contentOf, prefixOf, quotingAt } from "../syntax/quoting.js";
import { flatten, type Node } from "../syntax/tree.js";

interface Field {
  value: Node;
  /** `!r`, `!s`, `!a` or nothing. */
  conversion: string;
  /** The format specification, with the colon that starts it. */
  spec: string;
}

/** A formatted string in none of the three spellings. Its texts stand around its fields, with their escapes as written. */
export interface Template {
  literal: Node;
  texts: string[];
  fields: Field[];
}

/** An escape that may spell a brace or a percent sign, or that would take in the one after it. */
const RISKY_ESCAPE = /\\[NxuU0-7{}%]/;
const BRACE_PART = /\{\{|\}\}|\{(\w*)(![rsa])?(:[^{}]*)?\}|[{}]/g;

/** Gives nothing unless the other spellings can evaluate the same things with the same effects. */
export function readTemplate(node: Node, source: Source): Template | undefined {
  const literal = node.kind === "Call" ? node.child(0).child(0) : node.kind === "Binary" ? node.child(0) : node;
  if (literal.kind !== (literal === node ? "FString" : "String") || RISKY_ESCAPE.test(literal.value)) return undefined;
  const template: Template = { literal, texts: [""], fields: [] };
  const values =
    literal === node
      ? readFString(template, source)
      : node.kind === "Call"
        ? readFormat(template, node)
        : readPercent(template, node.child(1));
  if (!values) return undefined;
  // An f-string formats each value before it evaluates the next, so only the first may have effects.
  const isInOrder = values.length === template.fields.length && values[0] === template.fields[0]?.value;
  const isUsed = (value: Node): boolean => template.fields.some((field) => field.value === value);
  return values.every(isUsed) && values.slice(isInOrder ? 1 : 0).every(hasNoEffects) ? template : undefined;
}

/** Cuts the literal's text at each match. `read` gives the text or the field that a match stands for. */
function split(
  template: Template,
  pattern: RegExp,
  read: (match: RegExpExecArray) => string | Field | undefined,
): boolean {
  const { literal, texts, fields } = template;
  const content = contentOf(literal.value);
  let from = 0;
  for (const match of content.matchAll(pattern)) {
    const part = read(match);
    if (part === undefined) return false;
    texts[texts.length - 1] += content.slice(from, match.index) + (typeof part === "string" ? part : "");
    from = match.index + match[0].length;
    if (typeof part === "string") continue;
    fields.push(part);
    texts.push("");
  }
  texts[texts.length - 1] += content.slice(from);
  return true;
}

function readFString(template: Template, source: Source): Node[] | undefined {
  const waiting = [...template.literal.children];
  const isRead = split(template, BRACE_PART, ([text]) => {
    if (text === "{{" || text === "}}") return text[0];
    const field = waiting.shift();
    if (text !== "{}" || !field) return undefined;
    const value = field.child(0);
    const tail = /^(![rsa])?(:[^{}]*)?\}$/.exec(source.slice({ start: value.end, end: field.end }));
    return tail ? { value, conversion: tail[1] ?? "", spec: tail[2] ?? "" } : undefined;
  });
  return isRead ? template.fields.map(({ value }) => value) : undefined;
}

function readFormat(template: Template, call: Node): Node[] | undefined {
  const given = call.children.slice(1);
  const positional = given.filter(({ kind }) => kind !== "Keyword");
  let [next, isNumbered] = [0, false];
  const isRead = split(template, BRACE_PART, ([text, name, conversion = "", spec = ""]) => {
    if (name === undefined) return text.length === 2 ? text[0] : undefined;
    isNumbered ||= /^\d+$/.test(name);
    const keyword = given.find(({ kind, value }) => kind === "Keyword" && value === name);
    const value = keyword?.child(0) ?? positional[name === "" ? next++ : Number(name)];
    return value && { value, conversion, spec };
  });
  return isRead && !(isNumbered && next > 0)
    ? given.map((one) => (one.kind === "Keyword" ? one.child(0) : one))
    : undefined;
}

/** A lone value may be a tuple, and `%d` and `%f` take numbers that the same spec in braces treats in another way. */
function readPercent(template: Template, right: Node): readonly Node[] | undefined {
  if (right.kind !== "Tuple" && !evidentType(right)) return undefined;
  const values = right.kind === "Tuple" ? right.children : [right];
  let next = 0;
  const isRead = split(template, /%(.?)/g, ([, letter = ""]) => {
    if (letter === "%") return letter;
    const value = values[next++];
    if (!value) return undefined;
    const type = evidentType(value);
    if ((letter === "s" && type) || (letter === "d" && type === "int")) return { value, conversion: "", spec: "" };
    return /[sra]/.test(letter) ? { value, conversion: `!${letter}`, spec: "" } : undefined;
  });
  return isRead ? values : undefined;
}

/** For these types alone, `format(value)` is sure to be `str(value)`. It is not for some enums, for instance. */
function evidentType(node: Node): "str" | "int" | undefined {
  if (["len", "int", "ord"].some((name) => callsFunction(node, name))) return "int";
  if (["str", "repr", "chr"].some((name) => callsFunction(node, name))) return "str";
  const literal = methodOf(node) === "join" ? node.child(0).child(0) : node;
  return literal.kind !== "Joined" && isText(literal) && !/[bt]/.test(prefixOf(literal.value)) ? "str" : undefined;
}

function hasNoEffects(value: Node): boolean {
  return flatten(value).every((node) =>
    node.kind === "Call"
      ? ["len", "str", "repr", "int", "type"].some((name) => callsFunction(node, name))
      : !/^(?:Walrus|Await|Yield|Comprehension)$/.test(node.kind),
  );
}

/** Gives nothing where that spelling could give another result, or would need a newer Python. */
export function writeTemplate({ literal, texts, fields }: Template, way: string, source: Source): string | undefined {
  const prefix = prefixOf(literal.value);
  const { quote, raw } = quotingAt(literal.value, prefix.length, prefix);
  const values = fields.map(({ value }) => source.slice(value));
  const needsBrackets = ({ value }: Field): boolean =>
    /^(?:Lambda|Walrus|Yield|Tuple|Starred|Comprehension)$/.test(value.kind);
  if (fields.some(needsBrackets) || values.some((value) => /[\n\\]/.test(value))) return undefined;
  const string = (special: RegExp, holes: (string | undefined)[]): string | undefined => {
    if (holes.includes(undefined)) return undefined;
    const content = texts.map((text, index) => text.replace(special, "$&$&") + (holes[index] ?? "")).join("");
    return `${raw ? "r" : ""}${quote}${content}${quote}`;
  };

  if (way === "percent") {
    const holes = fields.map(({ value, conversion, spec }) =>
      spec ? undefined : conversion ? `%${conversion[1]}` : evidentType(value) && "%s",
    );
    const text = string(/%/g, holes);
    return text && `${text} % (${values.join(", ")}${values.length === 1 ? "," : ""})`;
  }
  if (way === "format") {
    const text = string(
      /[{}]/g,
      fields.map(({ conversion, spec }) => `{${conversion}${spec}}`),
    );
    return `${text}.format(${values.join(", ")})`;
  }
  // Before Python 3.12, a field cannot hold its string's own quote mark.
  const [own, other] = quote[0] === '"' ? ['"', "'"] : ["'", '"'];
  const holes = fields.map(({ conversion, spec }, index) => {
    const value = values[index] ?? "";
    const isUnfit = /[{}]|lambda|:=/.test(value) || (value.includes(own) && value.includes(other));
    return isUnfit ? undefined : `{${value.replaceAll(own, other)}${conversion}${spec}}`;
  });
  const text = string(/[{}]/g, holes);
  return text && `f${text}`;
}
