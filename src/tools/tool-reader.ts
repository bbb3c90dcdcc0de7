import { languageOfFile } from "../languages/index.js";
import { Arguments, type Fields, type ToolShape } from "./arguments.js";
import { commandsIn, holdsCommand } from "./command-arguments.js";
import { codeForFile, replacementIn } from "./file-arguments.js";
import { codeForCell, isNotebook } from "./notebooks.js";
import { looksLikePatch, parsePatch } from "./patches.js";
import { callsTools } from "./scripts.js";
import { looksLikeCode } from "./signs-of-code.js";
import type { ShellCommand, ToolCode, WholeCode } from "./tool-code.js";
import { unreadIn } from "./unknown-arguments.js";
import { LANGUAGE_IN_NAME, RUNNABLE, SKETCH, TALKS, USUAL } from "./usual-names.js";

export type { ToolShape };

const DEEPEST = 32;

type Found = ToolCode | ShellCommand;

/** Finds the code in one tool's arguments, at any depth. */
export class ToolReader {
  readonly #words: string;

  constructor(
    name: string,
    private readonly shape: ToolShape = {},
  ) {
    this.#words = name.replace(/([a-z])([A-Z])(?!cript)/g, "$1_$2").toLowerCase();
  }

  /** `outerPath` is the file that the object around this one names. */
  codeIn(value: unknown, outerPath?: string, depth = 0): Found[] {
    if (typeof value !== "object" || value === null || depth > DEEPEST) return [];
    const written = new Arguments(Array.isArray(value) ? {} : (value as Fields), this.#words, this.shape);
    const path = written.texts("path")[0]?.text ?? fileNamedIn(written) ?? outerPath;
    const args = new Arguments(withJsonDecoded(written, path), this.#words, this.shape);
    const label = labelOf(args, path);
    const items: unknown[] = Array.isArray(value) ? value.map(decoded) : Object.values(args.fields);
    const inner = items.flatMap((item) => this.codeIn(item, path, depth + 1));

    const cell = isNotebook(path) ? codeForCell(args, path, label) : undefined;
    const own = cell ?? [...ownCode(args, path, label), ...patchesIn(args, path, label), ...filesByName(args.fields)];
    // Beside other code, an empty file's text is a placeholder.
    const meant = own.filter((part) => part.kind !== "whole" || part.code !== "" || own.length + inner.length === 1);
    const isExplained = cell !== undefined || meant.some((part) => part.kind !== "whole" || part.code !== "");
    const others = isExplained ? [] : unreadIn(args, path);
    const commands = commandsIn(args, label).filter(({ script }) => !meant.some((part) => isWhole(part, script)));
    return joinEdits([...(others.length > 0 ? others : meant), ...commands, ...inner]);
  }

  /** The reader that this tool would have if the caller had not named the arguments that hold its code. */
  byUsualNames(): ToolReader | undefined {
    const { path, language, ...code } = this.shape;
    return Object.keys(code).length > 0 ? new ToolReader(this.#words, { path, language }) : undefined;
  }

  /** What the argument `key` is the start of, if the arguments before it settle that it is whole code. */
  wholeCodeAt(key: string, before: Fields): WholeCode | undefined {
    const args = new Arguments({ ...before, [key]: "\n" }, this.#words, this.shape);
    if (!args.plays("code", key) || USUAL.patch.test(key)) return undefined;
    const found = this.codeIn(args.fields).find(
      (one): one is WholeCode => one.kind === "whole" && one.argument === key,
    );
    return found && (found.path || found.label) ? { ...found, code: "" } : undefined;
  }
}

function ownCode(args: Arguments, path: string | undefined, label: string): ToolCode[] {
  if (path) return codeForFile(args, path, label);
  const replacement = label && replacementIn(args, undefined, label);
  if (replacement) return [replacement.edit];
  const named = args.texts("code").filter(({ key }) => RUNNABLE.test(key) || args.isMapped(key));
  // A tool that is named for a language may call its code a query or a command, if that reads as code.
  const isInterpreter = LANGUAGE_IN_NAME.test(args.tool) && !TALKS.test(args.tool);
  const asked = isInterpreter ? args.named(/^(?:query|command|cmd)$/i).filter(({ text }) => looksLikeCode(text)) : [];
  return [
    ...named
      .filter(({ key }) => !holdsCommand(args, key, label))
      .map(({ key, text }): ToolCode => ({ kind: "whole", path, label, code: text, argument: key })),
    ...asked.map(({ text }): ToolCode => ({ kind: "whole", path, label: "", code: text })),
  ];
}

/** The arguments that usually hold a patch. A tool that takes free text may have been given code to run instead. */
function patchesIn(args: Arguments, path: string | undefined, label: string): ToolCode[] {
  return args.texts("patch").flatMap(({ key, text }): ToolCode[] => {
    if (holdsCommand(args, key, label)) return [];
    if (!path && callsTools(text)) return [{ kind: "whole", path, label: "javascript", code: text }];
    const isBareHunk = path && /^[-+ ]/.test(text) && !SKETCH.test(key);
    if (looksLikePatch(text) || isBareHunk) {
      const creates = args.fields.type === "create_file";
      return parsePatch(text, path).map((patch) => ({
        ...patch,
        kind: "edit",
        label,
        creates: patch.creates || creates,
      }));
    }
    return !path && (label || args.shape.code) ? [{ kind: "whole", path, label, code: text, argument: key }] : [];
  });
}

/** The language that the caller, the arguments or the tool's name gives, or else an empty string. */
function labelOf({ shape, fields, tool }: Arguments, path: string | undefined): string {
  const [, ...inName] = (!path && LANGUAGE_IN_NAME.exec(tool)) || [];
  const given = shape.language || fields.language || fields.lang || inName.find(Boolean);
  return typeof given === "string" ? given.replace(/^node$/, "javascript") : "";
}

/** A `name` may also be "Node.js", with a sentence about it. */
function fileNamedIn({ fields: { name, ...others }, tool }: Arguments): string | undefined {
  if (typeof name !== "string" || !languageOfFile(name)) return undefined;
  return tool.includes("file") || Object.values(others).some(looksLikeCode) ? name : undefined;
}

/** As in `{"files": {"a.py": "..."}}`. A short text may be the file's summary, so it has to look like code. */
function filesByName(fields: Fields): WholeCode[] {
  return Object.entries(fields).flatMap(([path, code]) =>
    languageOfFile(path) && looksLikeCode(code) ? [{ kind: "whole" as const, path, label: "", code }] : [],
  );
}

/** Models often write a list or an object as a JSON string, and many tools accept that. A file's own text stays as it is. */
function withJsonDecoded(args: Arguments, path: string | undefined): Fields {
  const isText = (key: string): boolean =>
    args.plays("old", key) ||
    args.plays("new", key) ||
    (args.plays("code", key) && Boolean(path || RUNNABLE.test(key)));
  return Object.fromEntries(
    Object.entries(args.fields).map(([key, value]) => [key, isText(key) ? value : decoded(value)]),
  );
}

function decoded(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

function isWhole(part: ToolCode, code: string): boolean {
  return part.kind === "whole" && part.code === code;
}

/** A list of edits to one file must leave it right, and each edit by itself need not. */
function joinEdits(parts: readonly Found[]): Found[] {
  const joined: Found[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    const goesOn = last?.kind === "edit" && part.kind === "edit" && last.path === part.path;
    if (goesOn && !last.creates && !part.creates) last.changes.push(...part.changes);
    else joined.push(part);
  }
  return joined;
}
