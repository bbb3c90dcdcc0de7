import { GuideError, messageOf } from "../../errors.js";
import type { CodeBlock } from "../../guide/events.js";
import { describeBlock } from "../../guide/repair/feedback.js";
import type { ReviewedCode } from "../../guide/review/reviewed-code.js";
import { fenced } from "../../markdown.js";

/** Agents cut a hook's output short, and the violations, which come after the code, must not be what is lost. */
const LONGEST_CODE = 2000;
const MOST_REPAIRS = 30;

/** Unlike a retry's feedback, it is about one call: the agent may well have run the others of its turn. */
export function describeDenial(blocks: readonly CodeBlock[], fixed: readonly ReviewedCode[] | undefined): string {
  const rejected = blocks.filter(({ verdict }) => verdict.status === "rejected");
  return [
    "Guiderail rejected the code in this tool call, so the call was not run.",
    ...rejected.flatMap((block) => describeBlock(block, LONGEST_CODE)),
    ...(fixed ? ["With these changes it passes:", ...listRepairs(fixed)] : []),
    "Make the call again, with the code corrected.",
  ].join("\n\n");
}

/** The model's next edit has to match the file as it really is. */
export function describeRepairs(fixed: readonly ReviewedCode[]): string {
  return ["Guiderail changed the code in this tool call:", ...listRepairs(fixed)].join("\n\n");
}

export function describeFailure(error: unknown): string {
  const reason = error instanceof GuideError ? error.message : `unexpected failure: ${messageOf(error)}`;
  return `Guiderail could not check this tool call, so the call was not run. Tell the user why:\n\n${reason}`;
}

function listRepairs(fixed: readonly ReviewedCode[]): string[] {
  const marked = (mark: string, text: string): string[] =>
    text === ""
      ? []
      : text
          .replace(/\n$/, "")
          .split("\n")
          .map((line) => mark + line);
  const all = fixed.flatMap(({ report, repairs = [] }) =>
    repairs.map(({ line, rule, before, after }) => {
      const diff = fenced([...marked("-", before), ...marked("+", after)].join("\n"), "diff");
      return `${report.filename ? `${report.filename}, line` : "Line"} ${line} [${rule}]\n${diff}`;
    }),
  );
  return all.length > MOST_REPAIRS ? [...all.slice(0, MOST_REPAIRS), `And ${all.length - MOST_REPAIRS} more.`] : all;
}
