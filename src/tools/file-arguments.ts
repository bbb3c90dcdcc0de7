import type { Argument, Arguments } from "./arguments.js";
import { withLf } from "./changes.js";
import { changeAtLines } from "./line-changes.js";
import { looksLikePatch } from "./patches.js";
import { looksLikeCode } from "./signs-of-code.js";
import { changesInSketch } from "./sketches.js";
import { editOf, type ToolCode } from "./tool-code.js";
import { CREATES, DELETES, READS, REMARK, SKETCH, TALKS, VAGUE, WRITES } from "./usual-names.js";

/** What the arguments write to the file at `path`, or change in it, other than by a patch. */
export function codeForFile(args: Arguments, path: string, label: string): ToolCode[] {
  const isMeant = ({ key, text }: Argument): boolean =>
    !VAGUE.test(key) ||
    args.isMapped(key) ||
    (!TALKS.test(args.tool) && (WRITES.test(args.tool) || looksLikeCode(text)));
  const written = args.texts("code").filter(isMeant);
  const added = args.texts("new").filter(({ key }) => !written.some((whole) => whole.key === key));
  const sketches = args.named(SKETCH).filter((sketch) => isMeant(sketch) && !looksLikePatch(sketch.text));
  const replacement = replacementIn(args, path, label, written);
  if (!replacement && written.length + added.length + sketches.length === 0) return withoutText(args, path, label);

  const others = [...written, ...added].filter(({ text }) => text !== replacement?.text);
  return [
    ...(replacement ? [replacement.edit] : []),
    ...others.map((argument): ToolCode => {
      const { key, text } = argument;
      const change = changeAtLines(args, key, text);
      if (change) return editOf(path, label, change);
      const isWhole = written.includes(argument) && (!args.plays("new", key) || mayCreate(args, key));
      if (isWhole && !replacement) return { kind: "whole", path, label, code: text, argument: key };
      const kind = others.length === 1 && !replacement && mayCreate(args, key) ? "replace" : "unplaced";
      return editOf(path, label, { kind, old: "", new: withLf(text) });
    }),
    ...sketches.map(({ text }) => editOf(path, label, ...changesInSketch(text))),
  ];
}

/** Old text and what takes its place, which `written` may hold if no argument is named as the new text. */
export function replacementIn(
  args: Arguments,
  path: string | undefined,
  label: string,
  written: readonly Argument[] = [],
): { edit: ToolCode; text: string } | undefined {
  const [old] = args.texts("old");
  if (!old || CREATES.test(args.operation)) return undefined;
  const text = (args.texts("new")[0] ?? written[0])?.text ?? "";
  // With no new text it is a deletion, unless the tool only searches.
  const deletes = /^old/i.test(old.key) || args.isMapped(old.key) || args.textsOrEmpty("new").length > 0;
  if (text === "" && (!deletes || READS.test(args.purpose))) return undefined;
  const all = args.has(/^(?:replace_?all|allow_?multiple)$/i) || (args.number(/^expected_?replacements$/i) ?? 1) > 1;
  // A pattern's matches and groups are not worked out.
  const kind = args.has(/^(?:use_?|is_?)?regexp?$/i) ? "unplaced" : "replace";
  return { edit: editOf(path, label, { kind, old: withLf(old.text), new: withLf(text), all }), text };
}

/** Edit tools make a file when given new text and no old. Any other argument may name a place in one, such as a function. */
function mayCreate(args: Arguments, key: string): boolean {
  const isOther = (one: Argument): boolean => one.key !== key && !args.plays("path", one.key) && !REMARK.test(one.key);
  return CREATES.test(args.operation) || !args.named(/./).some(isOther);
}

/** A call with no text may still delete lines, or write an empty file. */
function withoutText(args: Arguments, path: string, label: string): ToolCode[] {
  if (READS.test(args.purpose) || TALKS.test(args.tool)) return [];
  const [empty] = args.textsOrEmpty("code").filter(({ text }) => text === "");
  const change = changeAtLines(args, "", "");
  const deletes = empty || args.textsOrEmpty("new").length > 0 || DELETES.test(args.purpose);
  if (change) return deletes && change.kind === "lines" && change.count > 0 ? [editOf(path, label, change)] : [];
  const creates = empty && (args.operation === "" || CREATES.test(args.operation)) && !DELETES.test(args.tool);
  return creates ? [{ kind: "whole", path, label, code: "", argument: empty.key }] : [];
}
