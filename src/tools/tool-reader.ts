import { languageOfFile, languageOfLines } from "../languages/index.js";
import { splitLines } from "../languages/source.js";
import { type Change, withLf } from "./changes.js";
import { looksLikePatch, parsePatch } from "./patches.js";
import type { ToolCode, WholeCode } from "./tool-code.js";
import {
  ADDS_TO_FILE,
  COMMAND,
  KEPT_LINES,
  LANGUAGE_IN_NAME,
  NAMES_LINES,
  RUNNABLE,
  TALKS,
  USUAL,
  VAGUE,
  WRITES,
} from "./usual-names.js";

/** Which of a tool's arguments hold what. Each value but `language` is an argument's name. */
export interface ToolShape {
  /** The file that is written or edited. */
  path?: string;
  /** A whole file, or, with no path, code to run. */
  code?: string;
  /** The text that an edit removes, and what it puts in its place. */
  old?: string;
  new?: string;
  /** A unified diff, search/replace blocks, or a `*** Begin Patch` envelope. */
  patch?: string;
  /** The language itself, such as `"python"`, if no path tells it. */
  language?: string;
}

const DEEPEST = 32;

type Fields = Readonly<Record<string, unknown>>;

/** Finds the code in one tool's arguments. */
export class ToolReader {
  readonly #words: string;

  constructor(
    name: string,
    private readonly shape: ToolShape = {},
  ) {
    this.#words = name.replace(/([a-z])([A-Z])(?!cript)/g, "$1_$2").toLowerCase();
  }

  codeIn(value: unknown, path?: string, depth = 0): ToolCode[] {
    if (typeof value !== "object" || value === null || depth > DEEPEST) return [];
    const fields = Array.isArray(value) ? {} : (value as Fields);
    const own = this.#texts("path", fields)[0]?.text || this.#fileNamedIn(fields) || path;
    const found = [...this.#ownCode(fields, own), ...filesByName(fields), ...this.#commands(fields)];
    for (const part of Object.values(value).flatMap((inner) => this.codeIn(inner, own, depth + 1))) {
      // A list of edits to one file must leave it right, not each edit by itself.
      const last = found.at(-1);
      if (last?.kind === "edit" && part.kind === "edit" && last.path === part.path) last.changes.push(...part.changes);
      else found.push(part);
    }
    return found;
  }

  /** The reader that this tool would have if the caller had not named the arguments that hold its code. */
  byUsualNames(): ToolReader | undefined {
    const { path, language, ...code } = this.shape;
    return Object.keys(code).length > 0 ? new ToolReader(this.#words, { path, language }) : undefined;
  }

  /** What the argument `key` is the start of, if the arguments before it settle that it is whole code. */
  wholeCodeAt(key: string, before: ReadonlyMap<string, string>): WholeCode | undefined {
    const fields = Object.fromEntries([...before, [key, ""]]);
    const found = this.codeIn(fields).find((one): one is WholeCode => one.kind === "whole" && one.argument === key);
    return found && (found.path || found.label) && !USUAL.patch.test(key) ? found : undefined;
  }

  #ownCode(fields: Fields, path: string | undefined): ToolCode[] {
    const [, ...named] = LANGUAGE_IN_NAME.exec(this.#words) ?? [];
    const given = this.shape.language ?? fields.language ?? fields.lang ?? (path ? "" : named.find(Boolean));
    const label = typeof given === "string" ? given.replace(/^node$/, "javascript") : "";
    const edit = (change: Change): ToolCode => ({ kind: "edit", path, label, changes: [change] });
    const old = this.#texts("old", fields)[0]?.text;
    const written = this.#texts("code", fields, (key) =>
      path === undefined ? RUNNABLE.test(key) : !VAGUE.test(key) || this.#writes(fields[key]),
    );
    const added = this.#texts("new", fields).map(({ key, text }) =>
      key === "code_edit" ? text.replace(KEPT_LINES, "") : text,
    );
    if (old !== undefined && added[0] !== undefined && (path || label)) {
      return [
        edit({
          kind: "replace",
          old: withLf(old),
          new: withLf(added[0]),
          all: fields.replace_all === true || fields.replaceAll === true,
        }),
      ];
    }
    const patches = this.#texts("patch", fields).flatMap(({ key, text }): ToolCode[] => {
      const known = looksLikePatch(text) || (path && /^[-+ ]/.test(text));
      if (known)
        return parsePatch(text, path).map((patch) => ({
          ...patch,
          kind: "edit",
          label,
          creates: patch.creates || fields.type === "create_file",
        }));
      return !path && (label || this.shape.code) ? [{ kind: "whole", path, label, code: text, argument: key }] : [];
    });
    const isPart =
      Object.keys(fields).some((key) => NAMES_LINES.test(key)) ||
      [this.#words, fields.mode, fields.command].some((word) => typeof word === "string" && ADDS_TO_FILE.test(word));
    const parts = path ? added.filter((text) => !written.some((whole) => whole.text === text)) : [];
    const unplaced = (text: string): ToolCode => edit({ kind: "unplaced", old: "", new: withLf(text) });
    const whole = written.map(
      ({ key, text: code }): ToolCode =>
        path && (isPart || fields.append === true)
          ? unplaced(code)
          : { kind: "whole", path, label, code, argument: key },
    );
    return [...whole, ...parts.map(unplaced), ...patches];
  }

  /** A `name` may also be "Node.js", with a sentence about it. */
  #fileNamedIn({ name, ...others }: Fields): string | undefined {
    if (typeof name !== "string" || !languageOfFile(name)) return undefined;
    return this.#words.includes("file") || Object.values(others).some(looksLikeCode) ? name : undefined;
  }

  #writes(text: unknown): boolean {
    return !TALKS.test(this.#words) && (WRITES.test(this.#words) || looksLikeCode(text));
  }

  /** A patch that a shell is asked to apply, and what an interpreter is asked to run. The latter has to look like code. */
  #commands(fields: Fields): ToolCode[] {
    return Object.entries(fields)
      .flatMap(([key, value]) => (COMMAND.test(key) && !Object.values(this.shape).includes(key) ? [value].flat() : []))
      .flatMap((text): ToolCode[] => {
        if (typeof text !== "string") return [];
        if (/^\*\*\* Begin Patch/m.test(text))
          return parsePatch(text, undefined).map((patch) => ({ ...patch, kind: "edit", label: "" }));
        return LANGUAGE_IN_NAME.test(this.#words) && !TALKS.test(this.#words) && looksLikeCode(text)
          ? [{ kind: "whole", path: undefined, label: "", code: text }]
          : [];
      });
  }

  /** The strings that play a role. A mapped role is played only by the argument that the caller names. */
  #texts(
    role: keyof typeof USUAL,
    fields: Fields,
    counts: (key: string) => boolean = () => true,
  ): { key: string; text: string }[] {
    const mapped = this.shape[role];
    const taken = [this.shape.path, this.shape.code, this.shape.old, this.shape.new, this.shape.patch];
    return Object.entries(fields).flatMap(([key, value]) => {
      const plays =
        mapped === undefined ? USUAL[role].test(key) && counts(key) && !taken.includes(key) : key === mapped;
      const text =
        role === "code" && Array.isArray(value) && value.every((line) => typeof line === "string")
          ? linesOf(value)
          : value;
      return plays && typeof text === "string" ? [{ key, text }] : [];
    });
  }
}

/** As in `{"files": {"a.py": "..."}}`. A short text may be the file's summary, so it has to look like code. */
function filesByName(fields: Fields): WholeCode[] {
  return Object.entries(fields).flatMap(([path, code]) =>
    languageOfFile(path) && looksLikeCode(code) ? [{ kind: "whole" as const, path, label: "", code }] : [],
  );
}

export function looksLikeCode(text: unknown): text is string {
  return typeof text === "string" && languageOfLines(splitLines(text)) !== undefined;
}

/** A notebook's lines keep their endings; other lists of lines do not. */
function linesOf(lines: readonly string[]): string {
  return lines.map((line) => (line.endsWith("\n") ? line : `${line}\n`)).join("");
}
