import { fencedCodeIn } from "./fenced-strings.js";
import type { ToolCode } from "./tool-code.js";
import { looksLikeCode, ToolReader, type ToolShape } from "./tool-reader.js";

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

/** Finds the files, the edits and the code to run in a call's parsed arguments. */
export function codeInArguments(parsed: unknown, tool: Tool): ToolCode[] {
  const { name, shape } = tool;
  const reader = new ToolReader(name, shape);
  // Free text may also come as one JSON string.
  const value = typeof parsed === "string" ? { [shape?.code ?? shape?.patch ?? "input"]: parsed } : parsed;
  const fenced = tool.isOutput ? fencedCodeIn(value) : [];
  const named = reader.codeIn(value);
  // A name that the caller has misspelt must not turn the gate off.
  const found = named.length > 0 ? named : (reader.byUsualNames()?.codeIn(value) ?? []);
  const unwrapped = found.flatMap((part) => {
    if (part.kind !== "whole" || !/^\s*(?:```|~~~)/.test(part.code)) return [part];
    // Tools that run code often strip a fence from it.
    return fenced.length > 0 ? [] : part.path || part.label ? [part] : fencedCodeIn(part.code);
  });
  return [...unwrapped.filter((part) => isCode(part, tool)), ...fenced];
}

/** An argument named `code`, with no file and no language, may be a country's code or a coupon's. */
function isCode(part: ToolCode, { shape, expectsCode }: Tool): boolean {
  if (part.kind !== "whole" || part.path || part.label) return true;
  return (expectsCode && /\s|\(/.test(part.code)) || shape !== undefined || looksLikeCode(part.code);
}
