import type { Diagnostic } from "@astral-sh/ruff-wasm-nodejs";
import * as v from "valibot";
import { messageOf } from "../../errors.js";
import type { RawViolation } from "../../languages/language.js";
import type { CheckedCode } from "../rule.js";
import { checkType, texts } from "./check-type.js";
import { validStartOf } from "./valid-start.js";

const Shape = v.strictObject({
  select: texts,
  ignore: v.optional(texts),
  /** As in `ruff.toml`. */
  settings: v.optional(v.looseObject({ lint: v.optional(v.looseObject({})) })),
});

const LIMIT_SECONDS = 30;
/** The comments by which code could switch Ruff off. */
const DIRECTIVE = /(#\s*)[nrfi](?=oqa|(?:uff|lake8|sort)\s*:)/gi;
/**
 * The rules that one statement breaks whatever surrounds it. The others may blame a part of a file for what the rest
 * supplies, such as the import of a name or the use of a variable.
 */
const NEEDS_NO_CONTEXT =
  /^(?:(?:T|C4|DTZ|PTH|G|YTT|FIX|TD|EM|Q)\d+|S(?!11[02])\d+|E(?:401|501|70[123]|71\d|72[12]|74\d)|W605|F(?:403|5\d\d|6[0-3]\d)|B0(?:0[2-689]|1[0135-6])|ANN(?:00[123]|401)|N80[1-3]|UP0(?:0[1345]|1[58]|3[012])|PLR2004|TID25\d)$/;

export const ruff = checkType(Shape, ({ select, ignore = [], settings: own }, context) => {
  const other = context.languages.find(({ labels }) => !labels.includes("py"));
  if (other) context.at(["type"])(`Ruff does not check ${other.name}. Remove it from "languages".`);
  const settings = { "target-version": "py315", ...own, lint: { ...own?.lint, select, ignore } };
  const lint = (source: string): Promise<Diagnostic[]> =>
    context.host.helper("ruff").ask({ settings, source }, LIMIT_SECONDS) as Promise<Diagnostic[]>;
  const run = async ({ source }: CheckedCode): Promise<RawViolation[]> => {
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
  };
  return {
    wholeFile: false,
    parsesCode: true,
    async prepare() {
      await lint("").catch((error) =>
        context.at(["select"])(
          `Ruff refuses this: ${messageOf(error).slice(0, 300)}. Check the rule codes and settings.`,
        ),
      );
    },
    run,
    async runOnPart(code) {
      const start = validStartOf(code);
      return start ? (await run(start)).filter(({ values }) => NEEDS_NO_CONTEXT.test(values?.code ?? "")) : [];
    },
  };
});
