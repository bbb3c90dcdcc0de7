// Some rejections can be undone by the rest of the answer: one edit may open a `try` that the next one closes, and a
// `pip install` may follow the code that needs it. Such code is held until the answer has ended, and is then judged again.

import { VALID_SYNTAX } from "../../gate/rule.js";
import { isBlocking } from "../../gate/verdict.js";
import { languageOfFile } from "../../languages/index.js";
import { readAll } from "../../languages/read-all.js";
import type { Segment } from "../../stream/blocks.js";
import type { Settings } from "../options.js";
import type { BlockContext } from "./block-context.js";
import { factOf, isAboutImport } from "./broken-facts.js";
import { BlockReview } from "./code-block.js";
import { announceRevised, reviewCallAgain, silently } from "./review-again.js";
import { isRejected, type ReviewedCode } from "./reviewed-code.js";
import { noteShownFile } from "./shown-file.js";
import type { CallReview } from "./tool-call.js";
import type { Workspace } from "./workspace.js";

/** The part of an answer that comes after the code in question, and has not been judged. */
export interface RestOfAnswer {
  /** All of the answer's text. */
  text: string;
  parts: readonly (Segment | { type: "calls" | "draft" | "reasoned" })[];
  calls: readonly CallReview[];
}

/** Whether the rest of the answer could undo the rejection of a block or a call, or rule out its repair. */
export function awaitsRest(reviewed: readonly ReviewedCode[], settings: Settings): boolean {
  const rejected = reviewed.filter(isRejected);
  return (
    (rejected.length > 0 && rejected.every(breaksFile)) ||
    rejected.some((code) => lacksImport(code, settings) || mayLoseName(code, settings))
  );
}

function lacksImport({ report }: ReviewedCode, settings: Settings): boolean {
  return report.verdict.violations.some((violation) => isAboutImport(violation, report.filename, settings));
}

/** The cure for a one-letter name at the top level is a new name, which later code would not know. */
function mayLoseName({ report }: ReviewedCode, settings: Settings): boolean {
  return report.verdict.violations.some(
    (violation) =>
      factOf(violation, report.filename, settings) === "one_letter_names" && /^\w[\w, ]*[:=]/.test(violation.source),
  );
}

/** The code in the rest of an answer. A call's arguments are JSON, whose escaped line breaks are undone. */
export function codeIn({ parts, calls }: RestOfAnswer): string {
  const lines = parts.flatMap((part) => (part.type === "code" ? part.text : []));
  return [...lines, ...calls.map(({ text }) => text.replaceAll("\\n", "\n"))].join("\n");
}

function breaksFile({ report, isEdit }: ReviewedCode): boolean {
  return isEdit === true && report.verdict.violations.some((one) => isBlocking(one) && one.rule === VALID_SYNTAX.id);
}

/** A block or a call that is to be judged again. */
export interface Doubted {
  reviewed: readonly ReviewedCode[];
  /** The version of the workspace before it. */
  version: number;
  review(context: BlockContext): Promise<readonly ReviewedCode[]>;
}

/** Judges code again in the light of the rest of its answer, and announces each verdict that changes. */
export async function lookAgain(
  doubted: Doubted,
  rest: RestOfAnswer,
  context: BlockContext,
): Promise<Omit<Doubted, "review">> {
  const { workspace, settings } = context;
  const broken = doubted.reviewed.filter(breaksFile);
  const isImportMissing = doubted.reviewed.some((code) => lacksImport(code, settings));
  if (broken.length === 0 && !isImportMissing) return doubted;
  const final = await workspaceAfter(rest, context);
  const mended = broken.flatMap(({ report }) => report.filename ?? []).filter((path) => parses(path, final));
  if (mended.length === 0 && !isImportMissing) return doubted;
  workspace.foresee(final);
  workspace.rewind(doubted.version);
  // Between such edits the file does not parse, so each of them is judged by its new text alone.
  for (const path of mended) workspace.write(path, undefined);
  const { version } = workspace;
  const again = await doubted.review(silently(context, workspace));
  if (again.length !== doubted.reviewed.length) return doubted;
  for (const [index, { report, place }] of again.entries()) {
    const before = doubted.reviewed[index]?.report.verdict;
    if (report.verdict.summary.blocking !== before?.summary.blocking) announceRevised(report, place, [], settings);
  }
  return { reviewed: again, version };
}

/** The files as the whole answer would leave them, if none of it were rejected. */
async function workspaceAfter({ text, parts, calls }: RestOfAnswer, context: BlockContext): Promise<Workspace> {
  const { workspace } = context;
  const trial = silently(context, workspace.asOf(workspace.version));
  const place = { attempt: 0, block: 0 };
  trial.workspace.foresee(undefined);
  for (const said of [text, ...calls.map((call) => call.text)]) trial.workspace.mention(said);
  let open: BlockReview | undefined;
  for (const part of parts) {
    if (part.type === "open") open = new BlockReview(part, place, trial);
    else if (part.type === "code") open?.line(part);
    else if (part.type === "close") {
      const block = await open?.close(part.end, part.tail);
      if (block) noteShownFile(block, trial);
    }
  }
  for (const call of calls) await reviewCallAgain(call, call.text, place, trial);
  return trial.workspace;
}

function parses(filename: string, workspace: Workspace): boolean {
  const [language, code] = [languageOfFile(filename), workspace.written(filename)];
  if (!language || code === undefined) return false;
  let isValid = true;
  readAll(language, code, {
    filename,
    onSyntaxError() {
      isValid = false;
    },
  });
  return isValid;
}
