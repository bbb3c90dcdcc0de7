import { withoutEntities } from "../../stream/entities.js";
import { CALL_TAG, PATH_ATTRIBUTE } from "../../stream/forms/tagged-call.js";
import { parseLeniently, readJsonCalls } from "./json.js";
import type { ReadCalls } from "./text-call.js";

interface Element {
  tag: string;
  /** The name that it gives, as in `<function=write>` or `<parameter name="path">`. */
  name: string | undefined;
  attributes: string;
  inner: string;
}

const OPENING = /\s*<([A-Za-z][\w:.-]*)(=[^<>]*|\s[^<>]*)?>/y;
const NAME_TAG = /^(?:name|tool_name)$/;
/** These hold the arguments, and are not arguments themselves. */
const GROUP_TAG = /^(?:args|arguments|parameters|params|input)$/;
/** These may have elements inside, as a list of files or edits does. Tags in any other argument are its own text. */
const LIST_TAG = /^(?:files?|edits?|changes?|diffs?|operations?|item)$/;
const DEEPEST = 6;

/** Reads the calls in text that starts with a tag. */
export function readTaggedCalls(text: string, cutOff: boolean, depth = 0): ReadCalls {
  const { elements, unread } = elementsIn(text);
  const read = elements.map((element) => readCall(element, cutOff, depth));
  return { calls: read.flatMap(({ calls }) => calls), unread: [...read.map((one) => one.unread), unread].join("\n") };
}

function readCall({ tag, name, attributes, inner }: Element, cutOff: boolean, depth: number): ReadCalls {
  const isWrapper = CALL_TAG.test(tag);
  const path = isWrapper ? undefined : PATH_ATTRIBUTE.exec(attributes)?.[1];
  if (path && !/^\s*<(?:content|diff|search|old\w*)>/.test(inner))
    return { calls: [{ name: tag, arguments: { path, content: textOf(inner) } }], unread: "" };
  if (/^\s*(?:[[{]|```)/.test(inner)) return readJsonCalls(inner, cutOff, name);
  // GLM writes the tool's name bare, straight after the opening tag.
  const [lead = "", bareName] = (isWrapper && /^\s*([\w.-]+)\s*/.exec(inner)) || [];
  const body = inner.slice(lead.length);
  if (body.startsWith("{")) return readJsonCalls(body, cutOff, bareName);
  const { elements, unread } = elementsIn(body);
  const nameElement = isWrapper && !name && !bareName ? elements.find((one) => NAME_TAG.test(one.tag)) : undefined;
  const toolName = isWrapper ? (name ?? bareName ?? nameElement?.inner.trim()) : tag;
  if (toolName === undefined)
    return depth < DEEPEST ? readTaggedCalls(inner, cutOff, depth + 1) : { calls: [], unread: inner };
  const fields = fieldsOf(
    elements.filter((one) => one !== nameElement),
    0,
  );
  return { calls: [{ name: toolName, arguments: { ...(path && { path }), ...fields } }], unread };
}

function fieldsOf(elements: readonly Element[], depth: number): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  const add = (key: string, value: unknown): void => void (values.get(key)?.push(value) ?? values.set(key, [value]));
  let pendingKey = "";
  for (const { tag, name, inner } of elements) {
    if (tag === "arg_key") {
      pendingKey = inner.trim();
      continue;
    }
    const key = tag === "arg_value" ? pendingKey : (name ?? tag);
    const isGroup = GROUP_TAG.test(key);
    const nested = (isGroup || LIST_TAG.test(key)) && depth < DEEPEST ? elementsIn(inner) : undefined;
    const isNested = nested && nested.elements.length > 0 && nested.unread.trim() === "";
    const json = (isGroup || /s$/.test(key)) && key !== "contents" && /^\s*[[{]/.test(inner) && parseLeniently(inner);
    const value = isNested ? fieldsOf(nested.elements, depth + 1) : json || scalarOf(key, textOf(inner));
    if (isGroup && typeof value === "object") for (const [one, item] of Object.entries(value)) add(one, item);
    else add(key, value);
  }
  // An agent takes one of the strings that share a name, which is most often the last.
  const merged = (all: unknown[]): unknown => (all.length > 1 && typeof all[0] === "object" ? all : all.at(-1));
  return Object.fromEntries([...values].map(([key, all]) => [key, merged(all)]));
}

/** Tags carry only text, so a line number or a switch is known by its name. */
function scalarOf(key: string, text: string): string | number | boolean {
  if (/line$|index$/i.test(key) && /^\d+\s*$/.test(text)) return Number(text);
  if (/all$|^append$/i.test(key) && /^(?:true|false)\s*$/i.test(text)) return /^t/i.test(text);
  return /path$|^file(?:_?name)?$|^lang(?:uage)?$/i.test(key) ? text.trim() : text;
}

/** The line breaks beside the tags are layout, and agents strip a fence or a CDATA section from around a value. */
function textOf(inner: string): string {
  const trimmed = inner.trim();
  const isData = trimmed.startsWith("<![CDATA[") && trimmed.endsWith("]]>");
  const isFenced = /^```.*\n/.test(trimmed) && trimmed.indexOf("\n```") === trimmed.length - 4;
  if (isFenced) return trimmed.slice(trimmed.indexOf("\n") + 1, -4);
  const text = (isData ? trimmed.slice("<![CDATA[".length, -3) : inner).replace(/^ *\n|\n *$/g, "");
  // Code that deals with HTML has escapes of its own, but not as operators.
  return !isData && /\s(?:&[lg]t;=?|=&gt;|-&gt;|&amp;&amp;)\s|[(=] ?&quot;/.test(text) ? withoutEntities(text) : text;
}

/** The elements that follow one another from the start of a text. This is not XML: a value may hold any character. */
function elementsIn(text: string): { elements: Element[]; unread: string } {
  const elements: Element[] = [];
  for (let from = 0; ; ) {
    OPENING.lastIndex = from;
    const [opening, tag = "", attributes = ""] = OPENING.exec(text) ?? [];
    if (!opening) return { elements, unread: text.slice(from).replace(/^\s*(?:<\/?[\w:]*>?\s*)+$/, "") };
    const name = /^=["']?([^"'\s]+)|\sname=["']([^"']*)/.exec(attributes);
    const start = from + opening.length;
    const [end, next] = attributes.endsWith("/") ? [start, start] : endOf(tag, text, start);
    elements.push({ tag, name: name?.[1] ?? name?.[2], attributes, inner: text.slice(start, end) });
    from = next;
  }
}

/** Where an element's text ends, and where the next element may start. */
function endOf(tag: string, text: string, start: number): [end: number, next: number] {
  const name = tag.replaceAll(".", "\\.");
  // Code may hold the closing tag too, but there it is not followed by another tag. Models also forget to write it.
  const forgotten = tag === "parameter" ? String.raw`|(?=\n<parameter[= ])` : "";
  const closing = new RegExp(String.raw`</${name}>(?=\s*(?:<[/A-Za-z]|<?$))${forgotten}`, "g");
  closing.lastIndex = start;
  const found = closing.exec(text);
  if (found) return [found.index, found.index + found[0].length];
  const loose = text.lastIndexOf(`</${tag}>`);
  if (loose >= start) return [loose, loose + tag.length + 3];
  // A stop sequence may have taken all or part of the closing tag.
  const cut = text.lastIndexOf("<");
  return [cut >= start && `</${tag}`.startsWith(text.slice(cut).trimEnd()) ? cut : text.length, text.length];
}
