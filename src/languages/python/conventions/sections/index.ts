import type { Way } from "../../../conventions.js";
import type { CodeChange } from "../../../editing.js";
import { indentationOf, startOfLine } from "../../../source.js";
import { type Docstring, docstringOf } from "../docstring.js";
import { type Finder, oneChange } from "../finder.js";
import { headingsIn, readSections, type Sections } from "./read.js";
import { writeSections } from "./write.js";

const TITLE = "(?:Args|Arguments|Parameters|Params|Returns?|Yields?|Raises?)";
const UNDERLINED_TITLE = String.raw`^[ \t]*(?:${TITLE}|Examples|Attributes|See Also)[ \t]*\n[ \t]*`;
const FIELD = String.raw`(?:(?:param|parameter|arg|type) [^:\n]+|(?:returns?|rtype|yields?|raises?)(?: [^:\n]+)?):(?!\S)`;
/** A heading such as "Example:" tells nothing, since it is written beside every kind of field. */
const MARKS: readonly (readonly [string, RegExp])[] = [
  ["sphinx", new RegExp(String.raw`^[ \t]*:${FIELD}`, "m")],
  ["epytext", new RegExp(String.raw`^[ \t]*@${FIELD}`, "m")],
  ["numpy", new RegExp(`${UNDERLINED_TITLE}---`, "m")],
  ["underlined", new RegExp(`${UNDERLINED_TITLE}===`, "m")],
  ["google", new RegExp(String.raw`^[ \t]*(?:${TITLE}:[ \t]*$|(?:Returns|Yields|Raises): )`, "m")],
];

const SAMPLE: Sections = {
  entries: [
    { role: "param", name: "number", type: "", description: ["The number to double."] },
    { role: "return", name: "", type: "int", description: ["Twice the number."] },
  ],
  text: [],
  titled: [],
};

function way(name: string, words: string, instruction: string): Record<string, Way> {
  const body = ['"""Double a number.', "", ...writeSections(SAMPLE, name), '"""'].map((line) => line && `    ${line}`);
  const example = `def double(number):\n${body.join("\n")}`;
  return { [name]: { words, instruction: `In docstrings, ${instruction}.`, example, patterns: [name] } };
}

export const docstringSections: Finder = {
  choices: [
    {
      id: "docstring-sections",
      topic: "Docstring sections",
      context: "docstring.sections",
      ways: {
        ...way("sphinx", "Sphinx fields (:param:)", "use Sphinx fields, such as `:param name:` and `:returns:`"),
        ...way("google", "Google sections (Args:)", "use Google sections, such as `Args:` and `Returns:`"),
        ...way("numpy", "NumPy sections", "use NumPy sections, such as `Parameters` underlined with hyphens"),
        ...way("underlined", "sections underlined with =", "use sections such as `Parameters` underlined with `=`"),
        ...way("epytext", "Epytext fields (@param)", "use Epytext fields, such as `@param name:` and `@return:`"),
      },
    },
  ],

  observe: ({ source, use }) => ({
    statement(statement) {
      const docstring = docstringOf(statement, source);
      if (!docstring?.text.includes("\n")) return;
      for (const [way, mark] of MARKS) {
        const found = mark.exec(docstring.text);
        if (!found) continue;
        const start = docstring.start + found.index + indentationOf(found[0]).length;
        const end = start + (found[0].trim().split("\n", 1)[0] ?? "").length;
        const margin = indentationOf(found[0]);
        const result = statement.parent?.node.find("Annotation");
        const rewrites = (wanted: string): CodeChange[] =>
          convert(docstring, margin, wanted, result ? source.slice(result) : "");
        use({ choice: "docstring-sections", way, start, end, rewrites });
        return;
      }
    },
  }),
};

function convert({ text, start, quote }: Docstring, margin: string, way: string, returnType: string): CodeChange[] {
  const written = text.trimEnd().split("\n");
  const lines = written.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line).trimEnd());
  const first = headingsIn(lines)[0] ?? 0;
  const above = lines.slice(0, first);
  const isInside = (line: string): boolean => line.trim() === "" || (line.startsWith(margin) && !line.endsWith("\\"));
  if (!above.some(Boolean) || !written.slice(first).every(isInside)) return [];
  const sections = readSections(lines.slice(first));
  if (!sections) return [];
  // NumPy's form has no result without a type.
  const result = sections.entries.find(({ role }) => role === "return");
  if (result && (way === "numpy" || way === "underlined") && !/["'\n]/.test(returnType)) result.type ||= returnType;

  const converted = [...(above.at(-1) === "" ? [] : [""]), ...writeSections(sections, way)];
  const replacement = converted.map((line) => line && margin + line).join("\n");
  const whole = [...above, replacement].join("\n");
  if (MARKS.some(([name, mark]) => name !== way && mark.test(whole))) return [];
  // A quote mark at the end of the text would run into closing quotes that are, or may come to be, on its line.
  if (replacement.at(-1) === quote[0] && text.trimEnd().at(-1) !== quote[0]) return [];
  return oneChange({
    start: start + startOfLine(written, first),
    end: start + text.trimEnd().length,
    text: replacement,
  });
}
