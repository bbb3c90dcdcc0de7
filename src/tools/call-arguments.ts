import type { Host } from "../host/host.js";
import { fencedCodeIn } from "./fenced-strings.js";
import { cellsOf, isNotebook } from "./notebooks.js";
import { callsTools, codeInScript, mayWriteCode } from "./scripts.js";
import { readCommands } from "./shell/read-commands.js";
import { looksLikeCode } from "./signs-of-code.js";
import { type ShellCommand, type ToolCode, unread } from "./tool-code.js";
import { ToolReader, type ToolShape } from "./tool-reader.js";

/** A tool call, apart from its arguments. */
export interface Tool {
  name: string;
  /** Which arguments hold what, if the caller has said. */
  shape: ToolShape | undefined;
  /** It is no tool but a structured answer, whose strings may hold fenced code amid prose. */
  isOutput: boolean;
  /** The caller has named a file that the answer's code is meant for. */
  expectsCode: boolean;
}

type Found = ToolCode | ShellCommand;

/** Finds the files, the edits and the code to run in a call's parsed arguments, and what may be code but cannot be read. */
export async function codeInArguments(parsed: unknown, tool: Tool, host: Host): Promise<ToolCode[]> {
  const fenced = tool.isOutput ? fencedCodeIn(parsed) : [];
  const found = byNames(parsed, tool)
    .flatMap((part) => withoutFence(part, fenced.length > 0))
    .flatMap((part) => ifCode(part, tool))
    .flatMap((part) => (isRun(part) && callsTools(part.code) ? [...codeInScript(part.code), part] : [part]));
  const parts = (await readCommands(found, host))
    .map(asWholeIfCreated)
    .flatMap((part) => (part.kind === "whole" && isNotebook(part.path) ? cellsOf(part.code, part.path) : [part]))
    .flatMap((part) => (isRun(part) && mayWriteCode(part.code) ? [part, unread(part.code)] : [part]));
  return [...parts, ...fenced];
}

function byNames(parsed: unknown, { name, shape }: Tool): Found[] {
  const reader = new ToolReader(name, shape);
  // Free text may also come as one JSON string.
  const value = typeof parsed === "string" ? { [shape?.code ?? shape?.patch ?? "input"]: parsed } : parsed;
  const named = reader.codeIn(value);
  if (named.some(({ kind }) => kind !== "unread")) return named;
  // A name that the caller has misspelt must not turn the gate off.
  const usual = reader.byUsualNames()?.codeIn(value) ?? [];
  return usual.length > 0 ? usual : named;
}

/** Tools that run code often strip a fence from it. `fencesAreRead` tells that all fenced code is judged anyway. */
function withoutFence(part: Found, fencesAreRead: boolean): Found[] {
  if (part.kind === "unread") return fencesAreRead && /```|~~~/.test(part.text) ? [] : [part];
  if (part.kind !== "whole" || !/^\s*(?:```|~~~)/.test(part.code)) return [part];
  if (fencesAreRead) return [];
  return part.path || part.label ? [part] : fencedCodeIn(part.code);
}

/** An argument named `code`, with no file and no language, may be a country's code or a coupon's. */
function ifCode(part: Found, { shape, expectsCode }: Tool): Found[] {
  if (!isRun(part) || part.label || shape !== undefined || looksLikeCode(part.code)) return [part];
  if (expectsCode && /\s|\(/.test(part.code)) return [part];
  return /[\n=({;]/.test(part.code) ? [unread(part.code)] : [];
}

function isRun(part: Found): part is Extract<Found, { kind: "whole" }> & { path: undefined } {
  return part.kind === "whole" && !part.path;
}

function asWholeIfCreated(part: ToolCode): ToolCode {
  if (part.kind !== "edit" || !part.creates) return part;
  return { kind: "whole", path: part.path, label: part.label, code: part.changes.map((change) => change.new).join("") };
}
