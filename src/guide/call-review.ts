import { messageOf } from "../errors.js";
import { makeVerdict, UNNAMED, type Violation } from "../gate/verdict.js";
import { languageOfFile } from "../languages/index.js";
import { fencedCodeIn } from "../stream/fenced-strings.js";
import { JsonScanner } from "../stream/json.js";
import { LineSplitter } from "../stream/lines.js";
import { looksLikeCode, type ToolCode, ToolReader, type WholeCode } from "../stream/tool-shapes.js";
import { announce, BlockReview, Precedent, type ReviewedBlock } from "./block-review.js";
import type { Place } from "./commentary.js";
import { reviewEdit } from "./edit-review.js";
import type { CodeBlock } from "./events.js";
import type { Settings } from "./options.js";
import type { CallPart } from "./provider.js";
import type { Workspace } from "./review/workspace.js";

export interface CallContext {
  settings: Settings;
  workspace: Workspace;
  stopsEarly: boolean;
  /** Numbers the next block. */
  nextPlace(): Place;
}

/** Code that is being judged while the rest of the arguments arrive. */
interface Streamed extends WholeCode {
  key: string;
  review: BlockReview;
  lines: LineSplitter;
}

/**
 * Takes the arguments of one tool call through the gate. What decides is the whole, as `JSON.parse` reads it: a later
 * key can rename the file, or replace the code.
 */
export class CallReview {
  name = "";
  #form: CallPart["form"];
  readonly #scanner = new JsonScanner((key, piece) => this.#field(key, piece));
  #streamed: Streamed | undefined;
  #passedOver: string | undefined;
  /** The name and the arguments that have had their verdicts. */
  #judged: { name: string; length: number } | undefined;

  constructor(private readonly context: CallContext) {}

  get text(): string {
    return this.#scanner.text;
  }

  /** Its arguments are over, though the turn is not. */
  get ready(): boolean {
    return this.#scanner.complete && !this.#judged && this.name !== "" && this.#form !== "text";
  }

  get doomed(): boolean {
    return this.#streamed?.review.doomed === true;
  }

  add({ name, text = "", form }: CallPart): void {
    this.name = name || this.name;
    this.#form ??= form;
    this.#scanner.feed(text);
  }

  abandon(): ReviewedBlock[] {
    return [(this.#streamed as Streamed).review.abandon(0)];
  }

  /** Gives nothing new if nothing has changed since it last spoke. */
  async judge(cutOff: boolean): Promise<ReviewedBlock[]> {
    const { name, text } = this;
    if (this.#judged?.name === name && text.slice(this.#judged.length).trim() === "") return [];
    this.#judged = { name, length: text.length };
    const reader = this.#reader();
    if (!reader || text.trim() === "") return [];
    const unfinished = cutOff && (this.#form === "text" || !this.#scanner.complete);
    let value: unknown;
    try {
      const shape = this.context.settings.tools?.[name] || {};
      const key = shape.code ?? shape.patch ?? "input";
      value = this.#form === "text" ? text : JSON.parse(unfinished ? this.#scanner.repaired() || "{}" : text);
      // Free text may also come as one JSON string.
      if (typeof value === "string") value = { [key]: value };
    } catch (error) {
      return [this.#announce(this.#malformed(messageOf(error)))];
    }
    const parts = this.#partsOf(value, reader);
    const blocks: ReviewedBlock[] = [];
    for (const part of parts) blocks.push(await this.#judgePart(part, unfinished && part === parts.at(-1)));
    if (unfinished && !blocks.some(({ verdict }) => verdict.reason === "cut-off" || verdict.status === "rejected")) {
      blocks.push(this.#announce(this.#arguments([], "cut-off")));
    }
    return blocks;
  }

  #partsOf(value: unknown, reader: ToolReader): ToolCode[] {
    const fenced = this.#form === "output" ? fencedCodeIn(value) : [];
    const named = reader.codeIn(value);
    // A name that the caller has misspelt must not turn the gate off.
    const own = (named.length > 0 ? named : (reader.byUsualNames()?.codeIn(value) ?? [])).flatMap((part) => {
      if (!("code" in part && /^\s*(?:```|~~~)/.test(part.code))) return [part];
      // Tools that run code often strip a fence from it.
      return fenced.length > 0 ? [] : part.path || part.label ? [part] : fencedCodeIn(part.code);
    });
    return [...own.filter((part) => this.#isCode(part)), ...fenced];
  }

  #reader(): ToolReader | undefined {
    const { tools = {} } = this.context.settings;
    const shape = Object.hasOwn(tools, this.name) ? tools[this.name] : undefined;
    return shape === false ? undefined : new ToolReader(this.name, shape);
  }

  /** A `code` with no file and no language may be a country's or a coupon's. */
  #isCode(part: ToolCode): boolean {
    const { filename, tools } = this.context.settings;
    if (part.path || part.label || !("code" in part)) return true;
    return Boolean((filename && /\s|\(/.test(part.code)) || tools?.[this.name]) || looksLikeCode(part.code);
  }

  #field(key: string, piece: string): void {
    if (this.#form || this.#passedOver === key || this.name === "") return;
    if (!this.#streamed) {
      const whole = this.#reader()?.wholeCodeAt(key, this.#scanner.fields);
      this.#passedOver = whole ? undefined : key;
      if (!whole) return;
      const review = this.#open(whole);
      this.#streamed = { ...whole, key, code: "", review, lines: new LineSplitter(({ text }) => review.line(text)) };
    }
    const streamed = this.#streamed;
    if (streamed.key !== key || (this.doomed && this.context.stopsEarly)) return;
    // A line at a time, so that an early stop falls on the same line whatever the chunks.
    for (const line of (streamed.code === "" ? piece.replace(/^\uFEFF/, "") : piece).split(/(?<=\n)/)) {
      if (!(this.doomed && this.context.stopsEarly)) streamed.lines.feed(line);
    }
    streamed.code += piece;
  }

  #open({ path, label }: WholeCode): BlockReview {
    const { settings, nextPlace } = this.context;
    const language = path ? languageOfFile(path) : settings.filename ? languageOfFile(settings.filename) : undefined;
    const start = {
      start: 0,
      label: (path && language?.name) || label || (language?.name ?? ""),
      filename: path,
      marker: "",
    };
    return new BlockReview(start, nextPlace(), new Precedent(), settings, this.name);
  }

  async #judgePart(part: ToolCode, cutOff: boolean): Promise<ReviewedBlock> {
    const { settings, workspace } = this.context;
    if ("changes" in part && !part.creates) {
      // An edit that was cut off will not be applied, so it is not held against the file.
      const changes = cutOff ? part.changes.map((change) => ({ ...change, old: `${change.old}\0` })) : part.changes;
      return this.#announce(await reviewEdit({ ...part, changes }, part.label, workspace, settings));
    }
    const code = "code" in part ? part.code : part.changes.map((change) => change.new).join("");
    const { path, label } = part;
    if (path) workspace.write(path, code);
    const early = this.#streamed;
    const same = early && early.code === code && early.path === path && early.label === label;
    const review = same ? early.review : this.#open({ path, label, code });
    const lines = same ? early.lines : new LineSplitter(({ text }) => review.line(text));
    if (same) this.#streamed = undefined;
    else lines.feed(code.replace(/^\uFEFF/, ""));
    const last = lines.end()?.text;
    if (last !== undefined && !cutOff) review.line(last);
    return review.close(0, cutOff ? (last ?? "") : undefined);
  }

  /** A lenient consumer might repair it and run it, so it is blocked. */
  #malformed(reason: string): CodeBlock {
    const place = { line: 1, column: 1, endLine: 1, endColumn: 1, source: "" };
    const message = `ArgumentsError: this is not valid JSON (${reason})`;
    const fix = "Write one complete JSON object, with each quote, backslash and line break in a string escaped.";
    return this.#arguments([{ rule: "valid-json", severity: "block", ...place, message, fix }]);
  }

  #arguments(violations: Violation[], reason?: "cut-off"): CodeBlock {
    const subject = { file: UNNAMED, schema: this.context.settings.policy.schema.name, rules: violations.length };
    return { code: this.text, language: "json", verdict: makeVerdict(subject, violations, reason) };
  }

  #announce(given: CodeBlock): ReviewedBlock {
    const { settings, nextPlace } = this.context;
    return announce({ ...given, tool: this.name }, nextPlace(), settings);
  }
}
