import type { Diagnostic } from "@astral-sh/ruff-wasm-nodejs";
import * as v from "valibot";
import { messageOf } from "../../errors.js";
import { checkType, texts } from "./check-type.js";

const Shape = v.strictObject({
  select: texts,
  ignore: v.optional(texts),
  /** As in `ruff.toml`. */
  settings: v.optional(v.looseObject({ lint: v.optional(v.looseObject({})) })),
});

const LIMIT_SECONDS = 30;
/** The comments by which code could switch Ruff off. */
const DIRECTIVE = /(#\s*)[nrfi](?=oqa|(?:uff|lake8|sort)\s*:)/gi;

export const ruff = checkType(Shape, ({ select, ignore = [], settings: own }, context) => {
  const other = context.languages.find(({ labels }) => !labels.includes("py"));
  if (other) context.at(["type"])(`Ruff does not check ${other.name}. Remove it from "languages".`);
  const settings = { "target-version": "py314", ...own, lint: { ...own?.lint, select, ignore } };
  const lint = (source: string): Promise<Diagnostic[]> =>
    context.host.helper("ruff").ask({ settings, source }, LIMIT_SECONDS) as Promise<Diagnostic[]>;
  return {
    wholeFile: false,
    async prepare() {
      await lint("").catch((error) =>
        context.at(["select"])(
          `Ruff refuses this: ${messageOf(error).slice(0, 300)}. Check the rule codes and settings.`,
        ),
      );
    },
    async run({ source }) {
      const diagnostics = await lint(source.text.replace(DIRECTIVE, "$1_")).catch((error) =>
        context.at([])(`Ruff failed, so the code was not checked: ${messageOf(error)}.`, "rule"),
      );
      const offset = ({ row, column }: Diagnostic["start_location"]): number =>
        Math.max(0, Math.min(source.offsetOfLine(row) + column - 1, source.length - 1));
      return diagnostics.map(({ code, message, start_location: start, end_location: end }) => ({
        start: offset(start),
        end: offset(end),
        values: { code: code ?? "", message, value: code ?? "" },
      }));
    },
  };
});
