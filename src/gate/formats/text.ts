import type { Colors } from "picocolors/types.js";
import { plural, printable } from "../../terminal-text.js";
import { isBlocking, type Verdict, type Violation } from "../verdict.js";

const WIDEST_SOURCE = 160;

/** A violation's line without its indentation, and the marks that go under its span. A long line is cut around it. */
export function excerpt({ source, line, column, endLine, endColumn }: Violation): { text: string; underline: string } {
  const indentation = source.length - source.trimStart().length;
  const from = column - 1 - indentation < WIDEST_SOURCE - 40 ? indentation : column - 41;
  const text = printable(source.slice(from, from + WIDEST_SOURCE).trimEnd()).replaceAll("\t", " ");
  const start = Math.max(0, column - 1 - from);
  const end = Math.min(text.length, endLine > line ? text.length : endColumn - 1 - from);
  return { text, underline: " ".repeat(start) + "^".repeat(Math.max(1, end - start)) };
}

/** Reads like a Python traceback. */
export function formatViolations({ file, violations }: Verdict, colors: Colors): string {
  return violations
    .map((violation) => {
      const paint = isBlocking(violation) ? colors.red : colors.yellow;
      const { text, underline } = excerpt(violation);
      const tag = isBlocking(violation) ? violation.rule : `${violation.rule}, warning`;
      return [
        `  File "${printable(file)}", line ${violation.line}`,
        ...(text === "" ? [] : [`    ${text}`, `    ${paint(underline)}`]),
        `${paint(printable(violation.message))} ${colors.dim(`[${printable(tag)}]`)}`,
        ...(violation.fix ? [`  Fix: ${printable(violation.fix).replaceAll("\n", "\n       ")}`] : []),
        "\n",
      ].join("\n");
    })
    .join("");
}

const REASONS: Readonly<Record<NonNullable<Verdict["reason"]>, string>> = {
  language: "in a language that the schema has no rules for",
  scope: "outside the schema's scope (--no-scope checks them), or under an override with no schema",
  "cut-off": "cut off",
  partial: "checked only in part",
  off: "with the gate off",
};

/** `outcome` is the last line if anything blocks. */
export function formatSummary(verdicts: readonly Verdict[], outcome: string): string {
  const total = (kind: "blocking" | "warnings"): number =>
    verdicts.reduce((sum, { summary }) => sum + summary[kind], 0);
  const checked = verdicts.filter(({ status }) => status !== "unchecked");
  const schemas = printable([...new Set(checked.map(({ schema }) => schema))].join(", "));
  const lines = [
    `${plural(checked.length, "file")} checked${schemas && ` (${schemas})`}: ${total("blocking")} blocking, ${plural(total("warnings"), "warning")}`,
  ];
  for (const [reason, why] of Object.entries(REASONS)) {
    const count = verdicts.filter((verdict) => verdict.reason === reason).length;
    if (count > 0) lines.push(`${plural(count, "file")} unchecked: ${why}`);
  }
  if (total("blocking") > 0) lines.push(outcome);
  return `${lines.join("\n")}\n`;
}
