import type { Colors } from "picocolors/types.js";
import { CONVENTIONS_RULE } from "../../gate/config/style-rules.js";
import { excerpt } from "../../gate/formats/text.js";
import { isBlocking, type Verdict, type Violation } from "../../gate/verdict.js";
import type { Emit, GuideEvent, Repair, ScoreEvent, StatementEvent, VerdictEvent } from "../../guide/events.js";
import { splitLines } from "../../languages/source.js";
import { jsonLine, plural, printable } from "../../terminal-text.js";
import { colorsFor } from "../terminal.js";

const GUTTER = 7;
const NOTE_WIDTH = 31;

export function viewOn(stream: NodeJS.WriteStream, format: "text" | "json"): Emit {
  if (format === "json") return (event) => stream.write(jsonLine(event));
  const view = new LiveView(
    (line) => stream.write(`${line}\n`),
    colorsFor(stream),
    Math.min(stream.columns || 100, 110),
  );
  return (event) => view.show(event);
}

/** Draws events as they come: each statement with its pattern and confidence, and each violation under its line. */
class LiveView {
  #statement: StatementEvent | undefined;
  /** The last line drawn, if a violation on it can be underlined in place. */
  #drawn: { line: number; shift: number } | undefined;
  #block = "";

  constructor(
    private readonly write: (line: string) => void,
    private readonly colors: Colors,
    private readonly width: number,
  ) {}

  show(event: GuideEvent): void {
    const { colors } = this;
    if (event.type === "statement") {
      this.#heading(event, event.language);
      this.#statement = event;
    } else if (event.type === "score") {
      this.#scored(this.#statement as StatementEvent, event);
    } else if (event.type === "violation") {
      this.#violation(event.violation);
    } else if (event.type === "verdict") {
      this.#verdict(event);
    } else if (event.type === "repair") {
      this.#repair(event);
    } else if (event.type === "retry") {
      const how = event.prefix ? "resuming from before the fault" : "retrying with feedback";
      this.write(colors.cyan(`↻ ${how} (attempt ${event.attempt})\n`));
    } else if (event.type === "done") {
      const code = event.blocks.length === 0 ? "no code" : this.#status(event.verdict);
      const repairs = event.repairs.length > 0 ? ` and ${plural(event.repairs.length, "repair")}` : "";
      this.write(
        `${code} after ${plural(event.attempts.length, "attempt")}${repairs}${event.cutOff ? "; the answer was cut off" : ""}`,
      );
    }
  }

  #heading({ attempt, block }: { attempt: number; block: number }, language: string): void {
    const title = `attempt ${attempt}, block ${block}`;
    if (title !== this.#block) this.write(this.colors.bold(`${title}: ${printable(language) || "unlabelled"}`));
    this.#block = title;
  }

  #scored({ text, line, column }: StatementEvent, { pattern, confidence }: ScoreEvent): void {
    const { colors } = this;
    const paint = confidence >= 0.5 ? colors.green : confidence >= 0.3 ? colors.yellow : colors.red;
    const room = this.width - GUTTER - NOTE_WIDTH;
    const rows = printable(" ".repeat(column - 1) + text)
      .replaceAll("\t", " ")
      .split("\n");
    const note = `${colors.dim(pattern.slice(0, NOTE_WIDTH - 7).padEnd(NOTE_WIDTH - 6))}${paint(confidence.toFixed(2))}`;
    for (const [index, row] of rows.entries()) {
      const shown = row.length > room ? `${row.slice(0, room - 1)}…` : row;
      this.#row(line + index, index === 0 ? `${shown.padEnd(room)} ${note}` : shown);
    }
    const last = rows.at(-1) as string;
    this.#drawn =
      last.length > room ? undefined : { line: line + rows.length - 1, shift: last.length - last.trimStart().length };
  }

  #violation(violation: Violation): void {
    const paint = isBlocking(violation) ? this.colors.red : this.colors.yellow;
    const { text, underline } = excerpt(violation);
    const inPlace =
      this.#drawn?.line === violation.line &&
      violation.source.length - violation.source.trimStart().length === this.#drawn.shift;
    if (!inPlace) this.#row(violation.line, text);
    const margin = " ".repeat(inPlace ? (this.#drawn?.shift ?? 0) : 0);
    this.#row(undefined, paint(margin + underline));
    this.#row(undefined, `${paint(printable(violation.message))} ${this.colors.dim(`[${printable(violation.rule)}]`)}`);
    this.#drawn = undefined;
  }

  #repair({ step, rule, line, before, after }: Repair): void {
    const { cyan, red, green } = this.colors;
    const fixed = rule === CONVENTIONS_RULE ? "rewritten in the project's way" : "fixed by the rule";
    const how = step === "fix" ? fixed : "mended by the model";
    this.write(cyan(`✎ line ${line} ${how} [${printable(rule)}]`));
    for (const row of splitLines(printable(before))) this.#row(undefined, red(`- ${row}`));
    for (const row of splitLines(printable(after))) this.#row(undefined, green(`+ ${row}`));
  }

  #verdict(event: VerdictEvent): void {
    const { blocking, warnings } = event.verdict.summary;
    this.#heading(event, event.language);
    const counts = [
      blocking > 0 && `${blocking} blocking`,
      warnings > 0 && plural(warnings, "warning"),
      event.verdict.reason,
    ].filter(Boolean);
    this.write(`${this.#status(event.verdict)}${counts.length > 0 ? ` (${counts.join(", ")})` : ""}\n`);
    this.#drawn = undefined;
  }

  #status({ status }: Verdict): string {
    const { green, red, yellow } = this.colors;
    return status === "passed" ? green("✓ passed") : status === "rejected" ? red("✗ rejected") : yellow("? unchecked");
  }

  #row(line: number | undefined, text: string): void {
    this.write(`${this.colors.dim(`${String(line ?? "").padStart(GUTTER - 3)} │`)} ${text}`);
  }
}
