import { messageOf } from "../errors.js";
import { DEFAULT_LANGUAGE, languageOfFile } from "../languages/index.js";
import type { RawViolation, StyleSink } from "../languages/language.js";
import { readAll } from "../languages/read-all.js";
import { readText } from "../node/read.js";
import type { Level } from "../style/calibration.js";

/** A distinct transition. */
export interface Gram {
  level: Level;
  context: string[];
  state: string;
}

/** Stands between the steps of two functions. */
export const BOUNDARY = -1;

export interface CountedFile {
  path: string;
  language: string;
  statements: number;
  idioms: Record<string, number>;
  choices: Record<string, number>;
  /** The file's transitions in order, as indexes into the counter's grams. */
  steps: Int32Array;
}

export interface SkippedFile {
  path: string;
  /** Starts with the path, and the line if there is one. */
  reason: string;
}

interface Branch {
  next: Map<string, Branch> | undefined;
  ids: Map<string, number> | undefined;
}

/** Turns files into lists of numbered transitions. */
export class Counter {
  readonly grams: Gram[] = [];
  readonly #roots: Record<Level, Branch> = { syntax: branch(), semantic: branch() };

  constructor(readonly order: number) {}

  count(path: string): CountedFile | SkippedFile {
    const language = languageOfFile(path) ?? DEFAULT_LANGUAGE;
    if (!language.style) return { path, reason: `${path}: ${language.name} has no style model` };
    let code: string;
    try {
      code = readText(path);
    } catch (error) {
      return { path, reason: messageOf(error) };
    }
    const steps: number[] = [];
    const idioms: Record<string, number> = {};
    let statements = 0;
    const style: StyleSink = {
      syntax: (state, first, second, third) => steps.push(this.number("syntax", state, first, second, third)),
      semantic: (state, first, second, third) => {
        statements++;
        steps.push(this.number("semantic", state, first, second, third));
      },
      idiom: (name) => {
        idioms[name] = (idioms[name] ?? 0) + 1;
      },
      boundary: () => steps.push(BOUNDARY),
    };
    const errors: RawViolation[] = [];
    const choices: Record<string, number> = {};
    const { source } = readAll(language, code, {
      style,
      filename: path,
      onUse({ choice, way }) {
        const key = `${choice} ${way}`;
        choices[key] = (choices[key] ?? 0) + 1;
      },
      onSyntaxError: (error) => errors.push(error),
    });
    const [error] = errors;
    if (error) return { path, reason: `${path}:${source.position(error.start).line}: ${error.values?.reason}` };
    return { path, language: language.name, statements, idioms, choices, steps: Int32Array.from(steps) };
  }

  number(level: Level, state: string, first: string, second = "", third = ""): number {
    let at = descend(this.#roots[level], first);
    if (this.order > 1) at = descend(at, second);
    if (this.order > 2) at = descend(at, third);
    at.ids ??= new Map();
    let id = at.ids.get(state);
    if (id === undefined) {
      id = this.grams.push({ level, state, context: [first, second, third].slice(0, this.order) }) - 1;
      at.ids.set(state, id);
    }
    return id;
  }
}

function branch(): Branch {
  return { next: undefined, ids: undefined };
}

function descend(from: Branch, state: string): Branch {
  from.next ??= new Map();
  let to = from.next.get(state);
  if (!to) {
    to = branch();
    from.next.set(state, to);
  }
  return to;
}
