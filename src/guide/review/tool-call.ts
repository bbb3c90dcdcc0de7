import { messageOf } from "../../errors.js";
import { uncheckedVerdict } from "../../gate/check-code.js";
import { rulesForFragments } from "../../gate/fragment.js";
import { makeVerdict, UNNAMED, type Violation } from "../../gate/verdict.js";
import { languageOfFile } from "../../languages/index.js";
import { LineSplitter } from "../../stream/lines.js";
import { codeInArguments, type Tool } from "../../tools/call-arguments.js";
import { withoutPlace } from "../../tools/changes.js";
import { JsonScanner } from "../../tools/json-scanner.js";
import type { ToolCode, WholeCode } from "../../tools/tool-code.js";
import { ToolReader } from "../../tools/tool-reader.js";
import type { CodeBlock } from "../events.js";
import type { CallPart } from "../provider.js";
import { isAboutImport } from "./broken-facts.js";
import { CodeReview } from "./code.js";
import { logEdit, reviewEdit } from "./edit.js";
import { rejectIfEscaped } from "./escaped-file.js";
import { announce, isRejected, type Place, type ReviewContext, type ReviewedCode } from "./reviewed-code.js";
import type { Workspace } from "./workspace.js";

export interface CallContext extends ReviewContext {
  workspace: Workspace;
  /** Whether reading ends at the first violation that rejects the code. */
  stopsEarly: boolean;
  /** Whether a call's code may be read as it arrives. It may import what an earlier call writes, so that comes first. */
  mayStream?(call: CallReview): boolean;
  /** Numbers the next piece of code. */
  nextPlace(): Place;
}

/** Code that is being judged while the rest of the arguments arrive. */
interface StreamedCode extends WholeCode {
  review: CodeReview;
  lines: LineSplitter;
  /** If the code is for a file, the rules that would reject it even as a part of that file. */
  fragmentRules: ReadonlySet<string> | undefined;
}

/**
 * Takes the arguments of one tool call through the gate. Code is read as it streams, but what decides is the whole, as
 * `JSON.parse` reads it, since a later key can rename the file or replace the code.
 */
export class CallReview {
  name = "";
  #form: CallPart["form"];
  readonly #scanner = new JsonScanner((key, piece) => this.#streamArgument(key, piece));
  #streamed: StreamedCode | undefined;
  /** The argument that is arriving, if it has been found not to be whole code. */
  #skippedArgument: string | undefined;
  /** The name, and the length of the arguments, when the call last had its verdicts. */
  #judged: { name: string; length: number } | undefined;

  constructor(private readonly context: CallContext) {}

  /** The arguments so far, as the model wrote them. */
  get text(): string {
    return this.#scanner.text;
  }

  /** Whether the arguments are over and have had no verdict yet. */
  get ready(): boolean {
    return this.#scanner.complete && !this.#judged && this.name !== "" && this.#form !== "text";
  }

  /**
   * Whether the code that has streamed so far is rejected whatever follows. A later argument, such as `append`, can make
   * a file's text a part of one, so for a file only the rules that a fragment can break count.
   */
  get hasRejection(): boolean {
    const { review, fragmentRules } = this.#streamed ?? {};
    const violations = review?.rejections.map(({ violation }) => violation) ?? [];
    // A later call may write or install what an import lacks.
    if (violations.some((violation) => isAboutImport(violation, review?.filename, this.context.settings))) return false;
    return violations.some(({ rule }) => fragmentRules?.has(rule) ?? true);
  }

  get hasVerdict(): boolean {
    return this.#judged !== undefined;
  }

  get form(): CallPart["form"] {
    return this.#form;
  }

  add({ name, text = "", form }: CallPart): void {
    this.name = name || this.name;
    this.#form ??= form;
    this.#scanner.feed(text);
  }

  /** Ends a call whose code is already rejected, without waiting for the rest of it. */
  abandon(): ReviewedCode[] {
    return [(this.#streamed as StreamedCode).review.abandon()];
  }

  /** Returns a verdict for each piece of code in the call, or none if nothing has changed since the last time. */
  async judge(cutOff: boolean): Promise<ReviewedCode[]> {
    const { name, text } = this;
    if (this.#judged?.name === name && text.slice(this.#judged.length).trim() === "") return [];
    this.#judged = { name, length: text.length };
    const tool = this.#tool();
    if (!tool || text.trim() === "") return [];
    const unfinished = cutOff && (this.#form === "text" || !this.#scanner.complete);
    let value: unknown;
    try {
      value = this.#form === "text" ? text : JSON.parse(unfinished ? this.#scanner.repaired() || "{}" : text);
    } catch (error) {
      return [this.#announceArguments([invalidJson(messageOf(error))])];
    }
    const parts = await codeInArguments(value, tool, this.context.settings.policy.host);
    const last = parts.findLast(({ kind }) => kind !== "unread");
    const reviewed: ReviewedCode[] = [];
    for (const part of parts) reviewed.push(await this.#judgePart(part, unfinished && part === last));
    if (unfinished && !reviewed.some((code) => code.report.verdict.reason === "cut-off" || isRejected(code))) {
      reviewed.push(this.#announceArguments([], "cut-off"));
    }
    return reviewed;
  }

  /** Returns nothing if the caller has asked for this tool to be left alone. */
  #tool(): Tool | undefined {
    const { tools = {}, filename } = this.context.settings;
    const shape = Object.hasOwn(tools, this.name) ? tools[this.name] : undefined;
    if (shape === false) return undefined;
    return { name: this.name, shape, isOutput: this.#form === "output", expectsCode: Boolean(filename) };
  }

  #streamArgument(key: string, piece: string): void {
    if (this.context.atOnce || this.#form || this.#skippedArgument === key || this.name === "") return;
    if (!this.#streamed) {
      const tool = this.context.mayStream?.(this) === false ? undefined : this.#tool();
      const before = this.#scanner.fieldsSoFar();
      const whole = tool && before && new ToolReader(tool.name, tool.shape).wholeCodeAt(key, before);
      this.#skippedArgument = whole ? undefined : key;
      if (!whole) return;
      const ruleSet = whole.path ? this.context.settings.policy.rulesFor(whole.path, "full") : undefined;
      const fragmentRules = ruleSet && new Set(rulesForFragments(ruleSet).rules.map(({ id }) => id));
      this.#streamed = { ...whole, ...this.#startReview(whole), fragmentRules };
    }
    const streamed = this.#streamed;
    const hasStopped = (): boolean => this.context.stopsEarly && this.hasRejection;
    if (streamed.argument !== key || hasStopped()) return;
    // Lines are fed one at a time, so that an early stop falls on the same line whatever the chunks.
    for (const line of (streamed.code === "" ? piece.replace(/^\uFEFF/, "") : piece).split(/(?<=\n)/)) {
      if (!hasStopped()) streamed.lines.feed(line);
    }
    streamed.code += piece;
  }

  #startReview({ path, label }: Pick<WholeCode, "path" | "label">): Pick<StreamedCode, "review" | "lines"> {
    const { settings, nextPlace } = this.context;
    const language = path ? languageOfFile(path) : settings.filename ? languageOfFile(settings.filename) : undefined;
    const origin = { label: (path && language?.name) || label || (language?.name ?? ""), filename: path };
    const review = new CodeReview({ ...origin, tool: this.name }, nextPlace(), this.context);
    return { review, lines: new LineSplitter(({ text }) => review.line(text)) };
  }

  async #judgePart(part: ToolCode, cutOff: boolean): Promise<ReviewedCode> {
    const { settings, workspace } = this.context;
    if (part.kind === "unread") {
      if (part.path) workspace.write(part.path, undefined);
      const inScope = settings.policy.rulesFor(part.path, "full") !== undefined;
      return this.#announceUnchecked(part.text, part.path, inScope ? "partial" : "scope");
    }
    if (part.kind === "edit") {
      // An edit that was cut off will not be applied, so it is not held against the file.
      const changes = cutOff ? part.changes.map(withoutPlace) : part.changes;
      const start = performance.now();
      const { report, ...sides } = await reviewEdit({ ...part, changes }, workspace, settings);
      const reviewed = { ...this.#announce(report), isEdit: true, ...sides };
      if (!this.context.isDraft) logEdit(reviewed, settings, performance.now() - start);
      return reviewed;
    }
    const { code, path, notebook } = part;
    if (notebook && !settings.policy.rulesFor(notebook, "full"))
      return this.#announceUnchecked(code, notebook, "scope");
    if (path) workspace.write(path, code);
    const escaped = rejectIfEscaped(part, settings);
    return escaped ? this.#announce(escaped) : this.#judgeWhole(part, cutOff);
  }

  #judgeWhole(part: WholeCode, cutOff: boolean): ReviewedCode | Promise<ReviewedCode> {
    const { code } = part;
    const streamed = this.#streamed;
    const wasStreamed = streamed?.code === code && streamed.path === part.path && streamed.label === part.label;
    const { review, lines } = wasStreamed ? streamed : this.#startReview(part);
    if (wasStreamed) this.#streamed = undefined;
    else lines.feed(code.replace(/^\uFEFF/, ""));
    const last = lines.end()?.text;
    if (last !== undefined && !cutOff) review.line(last);
    return review.close(cutOff ? (last ?? "") : undefined);
  }

  /** Gives a verdict on the arguments themselves, in place of any code in them. */
  #announceArguments(violations: Violation[], reason?: "cut-off"): ReviewedCode {
    const subject = { file: UNNAMED, schema: this.context.settings.policy.schema.name, rules: violations.length };
    return this.#announce({ code: this.text, language: "json", verdict: makeVerdict(subject, violations, reason) });
  }

  #announceUnchecked(code: string, filename: string | undefined, reason: "partial" | "scope"): ReviewedCode {
    const verdict = uncheckedVerdict(this.context.settings.policy, filename, reason);
    return this.#announce({ code, language: "", ...(filename !== undefined && { filename }), verdict });
  }

  #announce(report: CodeBlock): ReviewedCode {
    return announce({ ...report, tool: this.name }, this.context.nextPlace(), this.context.settings);
  }
}

/** Arguments that are not JSON are rejected, since a lenient consumer might repair them and run the call. */
function invalidJson(reason: string): Violation {
  return {
    rule: "valid-json",
    severity: "block",
    line: 1,
    column: 1,
    endLine: 1,
    endColumn: 1,
    source: "",
    message: `ArgumentsError: this is not valid JSON (${reason})`,
    fix: "Write one complete JSON object, with each quote, backslash and line break in a string escaped.",
  };
}
