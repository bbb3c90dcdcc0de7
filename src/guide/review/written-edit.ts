import { uncheckedVerdict } from "../../gate/check-code.js";
import { makeVerdict, type Verdict } from "../../gate/verdict.js";
import { languageOfBlock, languageOfFile, languageOfLabel, languageOfLines } from "../../languages/index.js";
import type { Language } from "../../languages/language.js";
import { splitLines } from "../../languages/source.js";
import type { BlockStart } from "../../stream/blocks.js";
import { SEARCH } from "../../stream/edit-markers.js";
import { DIFF_LABEL } from "../../stream/fence.js";
import { type Change, withFinalBreak, withoutPlace } from "../../tools/changes.js";
import type { FilePatch } from "../../tools/patches.js";
import type { CodeBlock } from "../events.js";
import type { PiecesContext } from "./block-context.js";
import { CodeReview } from "./code.js";
import { reviewEdit } from "./edit.js";
import { DIFF_MARK, type EditText, isDiff, readDiff, readSearchReplace } from "./edit-text.js";
import { announce, type ReviewedCode } from "./reviewed-code.js";
import { Workspace } from "./workspace.js";

const ELISION_RULE = "no-elided-code";
/** How many added lines are asked one by one for their language, if together they do not tell it. */
const MOST_LINES_ASKED = 200;

/** Judges a block of the answer's text as an edit. It gives nothing if the block is not one. */
export async function reviewWrittenEdit(
  lines: readonly string[],
  block: BlockStart,
  cutOff: boolean,
  context: PiecesContext,
): Promise<ReviewedCode[]> {
  const text = readEditText(lines, block);
  const review = new WrittenEditReview(block.label, cutOff, context);
  for (const patch of text?.patches ?? []) await review.patch(patch);
  if (text?.strays.length) await review.strays(text.strays, text.patches.at(-1)?.path);
  if (text?.isIncomplete && !cutOff) review.unreadable(lines);
  return review.reviewed;
}

function readEditText(lines: readonly string[], block: BlockStart): EditText | undefined {
  const language = languageOfBlock(block);
  const { nameAbove } = block;
  // The name above may be that of an earlier block in another language.
  const fits = nameAbove && (!language || languageOfFile(nameAbove)?.facts === language.facts);
  const path = block.filename ?? (fits ? nameAbove : undefined);
  const firstMark = lines.find((line) => SEARCH.test(line) || DIFF_MARK.test(line)) ?? "";
  if (SEARCH.test(firstMark)) return readSearchReplace(lines, path);
  const isAllDiff = block.form === "edit" || DIFF_LABEL.test(block.label);
  if (!isAllDiff && !isDiff(lines, language)) return undefined;
  const diff = readDiff(lines, path, isAllDiff);
  // With no label and no header, lines that start with a dash are more often a list.
  const isSure = isAllDiff || language || lines.some((line) => DIFF_MARK.test(line));
  return isSure || diff.patches.some(({ changes }) => languageOfChanges(changes)) ? diff : undefined;
}

function languageOfChanges(changes: readonly Change[]): Language | undefined {
  const lines = changes.flatMap((change) => splitLines(change.new));
  const byOneLine = (found: Language | undefined, line: string): Language | undefined =>
    found ?? languageOfLines([line.trim()]);
  return languageOfLines(lines) ?? lines.slice(0, MOST_LINES_ASKED).reduce(byOneLine, undefined);
}

/** Judges the parts of one block's edit, in order. */
class WrittenEditReview {
  readonly reviewed: ReviewedCode[] = [];

  constructor(
    private readonly label: string,
    private readonly cutOff: boolean,
    private readonly context: PiecesContext,
  ) {}

  async patch(patch: FilePatch): Promise<void> {
    const { workspace } = this.context;
    const { path } = patch;
    const [first, ...rest] = patch.changes;
    // An edit that was cut off will not be applied, so it is not held against the file.
    if (this.cutOff) return this.#edit({ path, changes: patch.changes.map(withoutPlace) }, this.#noFiles());
    if (path && patch.creates) return this.#create(path, patch.changes.map((change) => change.new).join(""));
    if (!path || first?.kind !== "replace" || first.old.trim() !== "") return this.#edit(patch, workspace);

    // An empty SEARCH makes the file, or adds to its end if it exists.
    const before = await workspace.read(path);
    if (before !== undefined) {
      const added: Change = { kind: "append", old: "", new: withFinalBreak(before).slice(before.length) + first.new };
      return this.#edit({ path, changes: [added, ...rest] }, workspace);
    }
    await this.#create(path, first.new);
    if (rest.length > 0) await this.#edit({ path, changes: rest }, workspace);
  }

  /** `path` is the file of the edit that the lines stand beside. They are not written to it. */
  strays(lines: readonly string[], path: string | undefined): Promise<void> {
    const changes: Change[] = [{ kind: "unplaced", old: "", new: `${lines.join("\n")}\n` }];
    return this.#edit({ path, changes }, this.#noFiles(), true);
  }

  unreadable(lines: readonly string[]): void {
    const verdict = uncheckedVerdict(this.context.settings.policy, undefined, "partial");
    this.#announce({ code: `${lines.join("\n")}\n`, language: this.label.toLowerCase(), verdict });
  }

  async #create(filename: string, code: string): Promise<void> {
    const { context } = this;
    const label = languageOfFile(filename)?.name ?? (DIFF_LABEL.test(this.label) ? "" : this.label);
    const review = new CodeReview({ label, filename }, context.nextPlace(), context);
    context.workspace.write(filename, code);
    for (const line of splitLines(code)) review.line(line);
    this.reviewed.push(await review.close(undefined));
  }

  async #edit(patch: FilePatch, workspace: Workspace, isStray = false): Promise<void> {
    const { settings } = this.context;
    const written = this.label.replace(/^diff[-_]/, "");
    const tellsNothing = written === "" || DIFF_LABEL.test(written);
    const callers = settings.filename === undefined ? undefined : languageOfFile(settings.filename);
    const isForCaller = callers && (tellsNothing || languageOfLabel(written) === callers);
    const path = patch.path ?? (isForCaller ? settings.filename : undefined);
    const mayGuess = !path && (tellsNothing || /^(?:te?xt|plain)/.test(written));
    const label = (mayGuess && languageOfChanges(patch.changes)?.name) || written.toLowerCase();
    const { report, ...sides } = await reviewEdit({ ...patch, path, label }, workspace, settings);
    // An edit that names no file is a part of a how-to, and is asked no more than a snippet is.
    const snippets = settings.snippets ?? settings.policy.rulesFor(path, "full")?.snippets;
    const isHowTo = (!path || isStray) && snippets === "excerpts";
    const violations = report.verdict.violations.map((violation) =>
      isHowTo && violation.rule === ELISION_RULE ? { ...violation, severity: "warn" as const } : violation,
    );
    // A rejected verdict carries no reason, but an edit with no file to apply it to is never judged in full.
    const reason = this.cutOff ? "cut-off" : report.verdict.status === "rejected" ? "partial" : undefined;
    this.#announce({ ...report, verdict: revised(report.verdict, violations, reason) }, sides);
  }

  #noFiles(): Workspace {
    return new Workspace({ ...this.context.settings, readFile: undefined });
  }

  #announce(report: CodeBlock, sides?: Pick<ReviewedCode, "replaces" | "beforeEdit">): void {
    this.reviewed.push({
      ...announce(report, this.context.nextPlace(), this.context.settings),
      isEdit: true,
      ...sides,
    });
  }
}

function revised(verdict: Verdict, violations: Verdict["violations"], reason: Verdict["reason"]): Verdict {
  const { file, schema, summary } = verdict;
  return makeVerdict({ file, schema, rules: summary.total_rules }, violations, reason ?? verdict.reason);
}
