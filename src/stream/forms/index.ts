import type { Form } from "../form.js";
import { actionCall } from "./action-call.js";
import { patchEnvelope, searchReplace, unifiedDiff } from "./bare-edits.js";
import { jsonCall } from "./json-call.js";
import { tagFence } from "./tag-fence.js";
import { taggedCall } from "./tagged-call.js";

/** Every form that an answer is searched for. `toolNames` are the tools that the caller has described. */
export function allForms(toolNames: readonly string[]): Form[] {
  return [searchReplace, patchEnvelope, unifiedDiff, tagFence, taggedCall(toolNames), jsonCall, actionCall];
}
