import type { CodeBlock } from "../../guide/events.js";
import { conform } from "../../guide/repair/conform.js";
import { type InPlaceContext, repairInPlace } from "../../guide/repair/in-place.js";
import type { Asker } from "../../guide/repair/mend/asker.js";
import type { Subject } from "../../guide/repair/revision.js";
import type { BlockContext } from "../../guide/review/block-context.js";
import { DefinedNames } from "../../guide/review/defined-names.js";
import { announceRevised, reviewCallAgain, silently } from "../../guide/review/review-again.js";
import { isRejected, type ReviewedCode } from "../../guide/review/reviewed-code.js";
import { lookAgain } from "../../guide/review/second-look.js";
import { Workspace } from "../../guide/review/workspace.js";
import { languageOfFile } from "../../languages/index.js";
import { nodeHost } from "../../node/host.js";
import { codeInArguments } from "../../tools/call-arguments.js";
import type { ToolCode } from "../../tools/tool-code.js";
import { describeDenial, describeRepairs } from "./feedback.js";
import type { PendingCall } from "./pending-call.js";
import type { Protocol } from "./protocols.js";
import { hookSettings } from "./settings.js";

export interface Judgement {
  /** What to tell the agent, if anything. */
  answer: object | undefined;
  blocks: readonly CodeBlock[];
}

const NO_MODEL: Asker = {
  requestsLeft: 0,
  isOneAtATime: false,
  retry: undefined,
  ask: async () => undefined,
  takeAsRetry: () => false,
};

/** Takes one call through the gate, and through the fixes, as a turn does with each call of an answer. */
export async function judgeCall(call: PendingCall, protocol: Protocol): Promise<Judgement> {
  const tool = { name: call.name, shape: undefined, isOutput: false, expectsCode: false };
  const parts = await codeInArguments(call.input, tool, nodeHost);
  // The config is not even read for such a call, so the agent can still repair a broken one.
  if (!parts.some(mayBeJudged)) return { answer: undefined, blocks: [] };

  const settings = await hookSettings(call.cwd);
  const workspace = new Workspace(settings);
  const context: BlockContext = {
    settings,
    workspace,
    definedNames: new DefinedNames(),
    atOnce: true,
    onStatement() {},
  };
  const written = JSON.stringify((protocol.editsArriveWhole && (await asEdit(parts, workspace))) || call.input);
  const review = (text: string, within: BlockContext): Promise<readonly ReviewedCode[]> =>
    reviewCallAgain({ name: call.name, form: undefined }, text, { attempt: 1, block: 1 }, within);
  workspace.mention(written);
  // One file of a patch may import another that comes later in it.
  const { reviewed, version } = await lookAgain(
    { reviewed: await review(written, context), version: 0, review: (again) => review(written, again) },
    { text: "", parts: [], calls: [] },
    context,
  );

  const subject: Subject = {
    form: "call",
    written,
    later: "",
    released: 0,
    async review(text) {
      const trial = workspace.asOf(version);
      return { reviewed: await review(text, silently(context, trial)), workspace: trial };
    },
  };
  const onlyFixes: InPlaceContext = {
    settings,
    asker: NO_MODEL,
    styleAsker: NO_MODEL,
    nextStep: ({ fixable }) => (fixable ? "fix" : "give-up"),
  };
  const fixed = await repairInPlace(subject, { reviewed, workspace }, onlyFixes);
  const blocks = reviewed.map(({ report }) => report);
  // Every agent takes a changed input as an object, so free text cannot be changed.
  const rewrite = typeof call.input === "object" ? protocol.rewrite : undefined;
  if (!fixed || (reviewed.some(isRejected) && (!rewrite || protocol.mayIgnoreRewrite)))
    return { answer: protocol.deny(describeDenial(blocks, fixed?.reviewed)), blocks };
  if (!rewrite) return { answer: undefined, blocks };
  const final = await conform(subject, fixed, onlyFixes);
  if (final.written === written) return { answer: undefined, blocks };
  for (const { report, place, repairs = [] } of final.reviewed) {
    if (repairs.length > 0) announceRevised(report, place, repairs, settings);
  }
  return { answer: rewrite(JSON.parse(final.written), describeRepairs(final.reviewed)), blocks };
}

/** A file with no extension may tell its language in a `#!` line. */
function mayBeJudged({ kind, path }: ToolCode): boolean {
  return kind !== "unread" && (!path || languageOfFile(path) !== undefined || nodeHost.path.extname(path) === "");
}

/** Gives a write over an existing file as an edit of it, so that the faults which it had before are not blamed. */
async function asEdit([part, ...others]: readonly ToolCode[], workspace: Workspace): Promise<object | undefined> {
  if (part?.kind !== "whole" || !part.argument || !part.path || !languageOfFile(part.path) || others.length > 0)
    return undefined;
  const before = await workspace.read(part.path);
  return before ? { file_path: part.path, old_string: before, new_string: part.code } : undefined;
}
