import { type Change, withoutPlace } from "./changes.js";
import type { FilePatch } from "./patches.js";

/** A whole file that a tool writes or, if it has no path, code that a tool runs. */
export interface WholeCode {
  kind: "whole";
  path: string | undefined;
  /** The language as the call names it, or empty if it does not. */
  label: string;
  code: string;
  /** The name of the argument that is the code, if one argument is all of it. */
  argument?: string;
  /** The notebook that it is a cell of. */
  notebook?: string;
}

/** Changes that a tool makes to one file. */
export interface Edit extends FilePatch {
  kind: "edit";
  /** The language as the call names it, or empty if it does not. */
  label: string;
}

/** Text that may hold code, or may put code into a file, in a way that could not be read. */
export interface UnreadCode {
  kind: "unread";
  /** The file that it may change. */
  path: string | undefined;
  text: string;
}

/** The code that a tool call holds. */
export type ToolCode = WholeCode | Edit | UnreadCode;

/** A shell command that has yet to be read. */
export interface ShellCommand {
  kind: "command";
  script: string;
  /** It is false if a part of the script is only known at run time, and has a stand-in. */
  exact: boolean;
  /** The folder that it starts in, or empty for the project's own. */
  folder: string;
}

export function unread(text: string, path?: string): UnreadCode {
  return { kind: "unread", path, text };
}

export function editOf(path: string | undefined, label: string, ...changes: Change[]): Edit {
  return { kind: "edit", path, label, changes };
}

/** Code of which only a likeness is known, as when a shell fills in a variable, can be judged only as a fragment. */
export function asFragments(part: ToolCode): ToolCode {
  if (part.kind === "unread") return part;
  const changes: Change[] =
    part.kind === "edit" ? part.changes.map(withoutPlace) : [{ kind: "unplaced", old: "", new: part.code }];
  return editOf(part.path, part.label, ...changes);
}
