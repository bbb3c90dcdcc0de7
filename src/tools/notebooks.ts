import { type Arguments, isLines } from "./arguments.js";
import { withLf } from "./changes.js";
import { replacementIn } from "./file-arguments.js";
import { looksLikeCode } from "./signs-of-code.js";
import { type ToolCode, unread, type WholeCode } from "./tool-code.js";
import { DELETES, READS } from "./usual-names.js";

const NOT_CODE = /^(?:markdown|raw|md|text)$/i;

export function isNotebook(path: string | undefined): path is string {
  return path !== undefined && /\.ipynb$/i.test(path);
}

/** What the arguments put into one cell of a notebook. Returns nothing if they are about the notebook's own JSON. */
export function codeForCell(args: Arguments, notebook: string, label: string): ToolCode[] | undefined {
  const namesCell = Object.keys(args.fields).some((key) => /cell|source$/i.test(key));
  if (!namesCell && !/notebook|cell/.test(args.tool)) return undefined;
  const [type] = args.named(/^cell_?type$/i);
  const language = args.named(/^cell_?language$/i)[0]?.text ?? label;
  if (NOT_CODE.test(type?.text ?? language) || DELETES.test(args.purpose) || READS.test(args.purpose)) return [];
  const replacement = replacementIn(args, undefined, language || "python");
  if (replacement) return [replacement.edit];
  const [source] = [...args.texts("code"), ...args.texts("new")];
  if (!source) return [];
  if (/^\s*\{\s*"(?:cells|metadata|nbformat)"/.test(source.text)) return undefined;
  // A cell that is replaced keeps its type, which the call need not repeat.
  if (!type && !language && !looksLikeCode(source.text)) return [unread(source.text)];
  return [cell(source.text, notebook, language || "python")];
}

/** The code cells of a whole `.ipynb` file. */
export function cellsOf(json: string, path: string): ToolCode[] {
  let parsed: unknown;
  try {
    parsed = JSON.parse(withLf(json));
  } catch {
    return [unread(json, path)];
  }
  const { cells, metadata } = Object(parsed);
  if (!Array.isArray(cells)) return [unread(json, path)];
  const language = String(metadata?.kernelspec?.language ?? metadata?.language_info?.name ?? "python");
  return cells.flatMap((one: unknown): ToolCode[] => {
    const { cell_type: type, source } = Object(one);
    const code: unknown = isLines(source) ? source.join("") : source;
    if (NOT_CODE.test(type) || !code) return [];
    return [typeof code === "string" ? cell(code, path, language) : unread(JSON.stringify(one), path)];
  });
}

/** A cell is code to run and not a file, so it may hold magics, and use what other cells define. */
function cell(code: string, notebook: string, label: string): WholeCode {
  return { kind: "whole", path: undefined, label, code, notebook };
}
