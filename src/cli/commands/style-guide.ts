import { LANGUAGES } from "../../languages/index.js";
import type { Language } from "../../languages/language.js";
import { indentationOf, splitLines } from "../../languages/source.js";
import { nodeHost } from "../../node/host.js";
import { DEFAULT_WEIGHTS } from "../../style/calibration.js";
import { loadModel } from "../../style/load-model.js";
import { type Example, styleGuide } from "../../style/style-guide.js";
import { scoreFiles } from "../scored-files.js";
import { EXIT, type ExitCode, emitDocument } from "../terminal.js";

const LONGEST_EXAMPLE = 6;

export async function run(path: string, src: string | undefined, { out }: { out?: string }): Promise<ExitCode> {
  const style = loadModel(nodeHost, path);
  const examples = new Map<Language, Map<string, Example>>(LANGUAGES.map((language) => [language, new Map()]));
  for (const { file, code, language, score } of src ? scoreFiles([src], style, DEFAULT_WEIGHTS) : []) {
    const own = examples.get(language) as Map<string, Example>;
    const lines = splitLines(code);
    for (const { name, line } of score.idioms) {
      if (own.has(name)) continue;
      // An idiom such as a guard clause is settled inside a body, and makes no sense without its header.
      const example = language.style?.idioms.find((idiom) => idiom.name === name)?.example ?? "";
      const inHeader = /^\s*(?:if|for|try)\b/m.test(example) && !/[:{(]\s*$/.test(lines[line - 1] ?? "");
      const shown = passage(lines, line - 1, inHeader);
      if (shown) own.set(name, { place: `${file}:${line}`, code: shown });
    }
  }
  const parts = LANGUAGES.filter((language) => style.knows(language)).map((language) =>
    styleGuide(language, style.of(language), examples.get(language) ?? new Map()),
  );
  await emitDocument(`${["# Style guide", ...parts].join("\n\n")}\n`, out);
  return EXIT.passed;
}

/** A line with what is indented under it, from the header that it is in if `inHeader`. Nothing if that is long. */
function passage(lines: readonly string[], index: number, inHeader: boolean): string | undefined {
  const depthOf = (line: string | undefined): number => indentationOf(line ?? "").length;
  let first = index;
  while (inHeader && first > 0 && (depthOf(lines[first]) >= depthOf(lines[index]) || lines[first]?.trim() === ""))
    first--;
  const margin = depthOf(lines[first]);
  let end = first + 1;
  while (
    end <= first + LONGEST_EXAMPLE &&
    (depthOf(lines[end]) > margin || (/^\s*[)\]}]/.test(lines[end] ?? "") && depthOf(lines[end]) === margin))
  )
    end++;
  const shown = lines.slice(first, end).map((line) => line.slice(margin));
  return shown.length <= LONGEST_EXAMPLE &&
    end > index &&
    !/^[)\]}]/.test(shown[0] ?? "") &&
    shown.every((line) => line.length <= 100)
    ? shown.join("\n")
    : undefined;
}
