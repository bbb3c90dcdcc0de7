import { OPERATION, type Role, USUAL } from "./usual-names.js";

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

export type Fields = Readonly<Record<string, unknown>>;

export interface Argument {
  key: string;
  text: string;
}

/**
 * One object in a call's arguments. Some models fill every argument that they do not use with `""`, `0`, `null` or
 * `[]`, so such a value counts as absent unless it is asked for.
 */
export class Arguments {
  /** `tool` is the tool's name in lower case, with _ between its words. */
  constructor(
    readonly fields: Fields,
    readonly tool: string,
    readonly shape: ToolShape,
  ) {}

  /** What a tool with several uses is asked to do, such as `insert`. It is empty if the call does not say. */
  get operation(): string {
    const word = this.named(OPERATION).find(({ text }) => /^\w+$/.test(text));
    return word?.text.toLowerCase() ?? "";
  }

  /** The tool's name and its operation, for matching words in either. */
  get purpose(): string {
    return `${this.tool} ${this.operation}`;
  }

  /** The texts that play a role. A role that the caller has mapped is played only by the argument that it names. */
  texts(role: Role): Argument[] {
    return this.textsOrEmpty(role).filter(({ text }) => text !== "");
  }

  textsOrEmpty(role: Role): Argument[] {
    return Object.entries(this.fields).flatMap(([key, value]) => {
      const text = this.plays(role, key) && (role === "code" && isLines(value) ? joinLines(value) : value);
      return typeof text === "string" ? [{ key, text }] : [];
    });
  }

  plays(role: Role, key: string): boolean {
    const mapped = this.shape[role];
    return mapped === undefined ? USUAL[role].test(key) && !this.isMapped(key) : key === mapped;
  }

  isMapped(key: string): boolean {
    const { path, code, old, new: added, patch } = this.shape;
    return [path, code, old, added, patch].includes(key);
  }

  /** The texts whose names match. */
  named(pattern: RegExp): Argument[] {
    return Object.entries(this.fields).flatMap(([key, text]) =>
      pattern.test(key) && typeof text === "string" && text !== "" && !this.isMapped(key) ? [{ key, text }] : [],
    );
  }

  /** The first whole number whose name matches, which may be written as a string. It may be 0. */
  number(pattern: RegExp): number | undefined {
    const found = Object.entries(this.fields).find(
      ([key, value]) => pattern.test(key) && typeof value !== "object" && /^-?\d+$/.test(String(value)),
    );
    return found && Number(found[1]);
  }

  /** Whether an argument whose name matches has a value that is no placeholder. */
  has(pattern: RegExp): boolean {
    return Object.entries(this.fields).some(
      ([key, value]) => pattern.test(key) && (Array.isArray(value) ? value.length > 0 : Boolean(value)),
    );
  }
}

export function isLines(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((line) => typeof line === "string");
}

/** A notebook's lines keep their endings; other lists of lines do not. */
export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => (line.endsWith("\n") ? line : `${line}\n`)).join("");
}
