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
}

/** Changes that a tool makes to one file. */
export interface Edit extends FilePatch {
  kind: "edit";
  /** The language as the call names it, or empty if it does not. */
  label: string;
}

/** The code that a tool call holds. */
export type ToolCode = WholeCode | Edit;
