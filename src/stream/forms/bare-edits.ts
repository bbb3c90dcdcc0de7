// Edits with no fence around them.

import { REPLACE, SEARCH } from "../edit-markers.js";
import { type Form, type Reading, unlabelled } from "../form.js";

export const searchReplace: Form = {
  mayStart: (start) => /^\s*(?:<*|-*|(?:<{4,9}|-{5,9}) ?[A-Z]*>?\s*)$/.test(start),
  open(text) {
    if (!SEARCH.test(text)) return undefined;
    const take = (line: string): Reading =>
      REPLACE.test(line) ? { type: "closing", code: line } : { type: "code", text: line };
    return { kind: unlabelled("edit"), body: { take } };
  },
};

const BEGIN_PATCH = "*** Begin Patch";
const PATCH_LINE = /^(?:[-+ \\]|@@|\*\*\* |$)/;

export const patchEnvelope: Form = {
  mayStart: (start) => BEGIN_PATCH.startsWith(start.trimEnd()),
  open(text) {
    if (text.trimEnd() !== BEGIN_PATCH) return undefined;
    const take = (line: string): Reading => {
      if (line.startsWith("*** End Patch")) return { type: "closing", code: line };
      return line.startsWith("```") ? { type: "outside" } : { type: "code", text: line };
    };
    return { kind: unlabelled("edit"), body: { take } };
  },
};

export const DIFF_HEADER =
  /^(?:diff -|[Ii]ndex:? \S|(?:new|deleted) file mode|(?:old|new) mode|similarity index|rename (?:from|to) |--- \S|\+\+\+ \S)/;
const DIFF_STARTS = ["diff --git ", "--- ", "@@ -"];

export const unifiedDiff: Form = {
  mayStart: (start) => DIFF_STARTS.some((word) => word.startsWith(start) || start.startsWith(word)),
  open(text) {
    if (!DIFF_STARTS.some((word) => text.startsWith(word))) return undefined;
    let hasHunk = false;
    let headers = 0;
    let isAfterBlank = false;
    const take = (line: string): Reading => {
      hasHunk ||= line.startsWith("@@");
      if (!hasHunk)
        return DIFF_HEADER.test(line) && headers++ < 8 ? { type: "undecided", text: line } : { type: "outside" };
      // After a blank line, a list may follow the diff.
      const isProse = (isAfterBlank && /^- [A-Z*`]/.test(line)) || !(PATCH_LINE.test(line) || DIFF_HEADER.test(line));
      isAfterBlank = line === "";
      return isProse ? { type: "outside" } : { type: isAfterBlank ? "undecided" : "code", text: line };
    };
    return { kind: unlabelled("edit"), body: { take } };
  },
};
