import * as v from "valibot";
import { messageOf } from "../../errors.js";
import type { RawViolation } from "../../languages/language.js";
import type { Source } from "../../languages/source.js";
import { shortPath } from "../config/library.js";
import type { CheckedCode } from "../rule.js";
import { checkType } from "./check-type.js";
import { validStartOf } from "./valid-start.js";

const Shape = v.looseObject({
  plugin: v.optional(v.string()),
  function: v.optional(v.string(), "check"),
  /** How many seconds the plugin may take for one piece of code. */
  timeout: v.optional(
    v.pipe(v.number(), v.gtValue(0, "must be above 0"), v.maxValue(3600, "must be at most 3600")),
    10,
  ),
  /** Whether it asks for something that only a whole file needs. */
  whole_file: v.optional(v.boolean(), false),
});

const Results = v.array(v.looseObject({ line: v.nullish(v.number(), 1), column: v.nullish(v.number()) }));

/** Starting an interpreter and importing the plugin is not held to the rule's own limit. */
const LOAD_SECONDS = 30;
const PLUGIN = /\.(?:py|[mc]?js)$/;

export const custom = checkType(Shape, (params, { at, library, host }) => {
  const { dirname, join } = host.path;
  if ("expression" in params)
    at(["expression"])(
      'inline expressions are not run. Move it into a plugin: a file in plugins/ with check(analyzer), named by "plugin".',
    );
  const refuse = at(["plugin"]);
  const name = params.plugin ?? refuse('"plugin" is missing. Name a file in plugins/.');
  const files = PLUGIN.test(name) ? [name] : [".py", ".js", ".mjs"].map((ending) => name + ending);
  const path =
    library.locate(files.flatMap((file) => [join("plugins", file), file])) ??
    refuse(`there is no plugin "${name}". Put it in ${join(library.folders[0] ?? "", "plugins")}.`);
  // A plugin may import its neighbours.
  for (const file of host.files.list(dirname(path)))
    if (PLUGIN.test(file)) library.inputs.add(join(dirname(path), file));

  const helper = host.helper(path.endsWith(".py") ? "python-plugin" : "javascript-plugin");
  const failed = (problem: string): never =>
    refuse(`the plugin ${shortPath(host, path)} failed: ${problem}. Mend it, or disable the rule.`, "rule");
  const ask = (analyzer: object | undefined, seconds: number): Promise<unknown> =>
    helper.ask({ path, name: params.function, analyzer }, seconds).catch((error) => failed(messageOf(error)));
  const run = async ({ source, filename, language }: CheckedCode): Promise<RawViolation[]> => {
    const analyzer = {
      source: source.text,
      source_lines: source.lines,
      filepath: filename ?? "",
      language: language.name,
      params: jsonSafe(params),
    };
    const results = v.safeParse(Results, await ask(analyzer, params.timeout));
    if (!results.success) return failed('it must return a list of violations, each a mapping with a numeric "line"');
    return results.output.map((result) => toRawViolation(result, source));
  };
  return {
    wholeFile: params.whole_file,
    parsesCode: true,
    async prepare() {
      await ask(undefined, LOAD_SECONDS);
    },
    run,
    async runOnPart(code) {
      const start = validStartOf(code);
      // A plugin is promised whole code, so failing on a part is no fault of its own. A part is never `passed` anyway.
      return start ? run(start).catch(() => []) : [];
    },
  };
});

function jsonSafe(params: object): unknown {
  return JSON.parse(JSON.stringify(params, (_, value) => (typeof value === "bigint" ? Number(value) : value)));
}

/** Every other field of a result is a placeholder for the rule's message. */
function toRawViolation(
  { line, column, ...fields }: v.InferOutput<typeof Results>[number],
  source: Source,
): RawViolation {
  const { start, end } = source.lineSpan(Math.trunc(line));
  const from = column ? source.offsetOfLine(source.position(start).line) + Math.max(0, Math.trunc(column) - 1) : start;
  return {
    start: Math.min(from, end),
    end,
    values: Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, String(value)])),
  };
}
