import type { Project } from "../../project.js";

export type JsonObject = Readonly<Record<string, unknown>>;

/** A manifest that is there and cannot be used, so that nothing is known of what it declares. */
export class UnusableManifest extends Error {
  /** There is no `line` if the file's text could not be had. */
  constructor(
    readonly path: string,
    readonly line?: number,
  ) {
    super(path);
  }
}

type Parsed = { value: JsonObject } | { faultyLine: number };

const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\\n]|\\.)*")|,(?=\s*[}\]])/g;

export function objectIn(value: unknown): JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as JsonObject) : {};
}

export function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

/** Any file but a `package.json` may have comments and trailing commas. Throws `UnusableManifest`. */
export function readJson(project: Project, path: string): JsonObject | undefined {
  const parsed = project.parsed(path, path.endsWith("package.json") ? parseStrict : parseWithComments);
  if (parsed === "unknown") throw new UnusableManifest(path);
  if (parsed && "faultyLine" in parsed) throw new UnusableManifest(path, parsed.faultyLine);
  return parsed?.value;
}

function parseWithComments(text: string): Parsed {
  const blank = (match: string, string: string | undefined): string => string ?? match.replace(/[^\n]/g, " ");
  const plain = text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
  return plain.trim() === "" ? { value: {} } : parseStrict(plain);
}

function parseStrict(text: string): Parsed {
  try {
    const value: unknown = JSON.parse(text.replace(/^\uFEFF/, ""));
    return objectIn(value) === value ? { value: objectIn(value) } : { faultyLine: 1 };
  } catch {
    return { faultyLine: faultyLine(text.trimEnd().split("\n")) };
  }
}

/** `JSON.parse` does not always say where it failed, so this looks for the first line that no ending could put right. */
function faultyLine(lines: readonly string[]): number {
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (mayStartJson(`${lines.slice(0, middle).join("\n")}\n`)) low = middle + 1;
    else high = middle;
  }
  return low;
}

function mayStartJson(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    return /end of JSON/.test(String(error)) || Number(/position (\d+)/.exec(String(error))?.[1]) >= start.length;
  }
}
