import { basename, dirname, stem } from "../files/slash-path.js";
import type { CodeReader, Params, RawViolation } from "../languages/language.js";
import { UNNAMED } from "./verdict.js";

/** What the placeholders in a rule's message are filled from. */
export interface Occasion {
  reader: CodeReader;
  filename: string | undefined;
  line: number;
  raw: RawViolation;
  params: Params;
}

const pathOf = ({ filename }: Occasion): string => filename?.replaceAll("\\", "/") ?? UNNAMED;

const GENERAL = new Map<string, (occasion: Occasion) => unknown>([
  ["filepath", pathOf],
  ["filename", (occasion) => basename(pathOf(occasion))],
  ["directory", (occasion) => dirname(pathOf(occasion))],
  ["module_name", (occasion) => stem(pathOf(occasion))],
  ["line", ({ line }) => line],
  ["source", ({ reader, line }) => reader.source.lines[line - 1]?.trim()],
  ["line_count", ({ reader }) => reader.source.lines.length],
  ["function_names", ({ reader }) => reader.outline().functions],
  ["class_names", ({ reader }) => reader.outline().classes],
]);

export const GENERAL_PLACEHOLDERS: readonly string[] = [...GENERAL.keys()];

/** Fills each `{name}` once; what it puts in is never expanded again. An unknown name stays as it is. */
export function fillPlaceholders(template: string, occasion: Occasion): string {
  return template.replace(/\{(\w+)\}/g, (written, name: string) => {
    const own = (record: Params | undefined): unknown =>
      record && Object.hasOwn(record, name) ? record[name] : undefined;
    const value = own(occasion.raw.values) ?? GENERAL.get(name)?.(occasion) ?? own(occasion.params);
    return value === undefined ? written : Array.isArray(value) ? value.join(", ") : String(value);
  });
}
