import type { Parser, Query } from "web-tree-sitter";

/**
 * All that the core needs from the platform that it runs on. The core imports nothing from Node and uses none of its
 * globals, so another host is all that it takes to run it elsewhere. Node's is in src/node/host.ts, and the one for
 * browsers and edge runtimes in src/portable/host.ts.
 */
export interface Host {
  /** It has no files, helpers or grammars, and cannot stop work that has begun. */
  hasNoSystem?: boolean;
  cwd(): string;
  env(name: string): string | undefined;
  path: Paths;
  files: Files;
  /** The SHA-256 hash of the text, in hexadecimal. */
  sha256(text: string): string;
  /** Reports a problem that does not stop the work. */
  warn(message: string): void;
  /** Runs synchronous work, and gives nothing if it had to be stopped because its time was up. */
  runWithin<Result>(milliseconds: number, work: () => Result): { result: Result } | undefined;
  /** A helper for work that could hang or crash. It starts at its first request. */
  helper(job: HelperJob): Helper;
  /** Loads one of the files that a language lists under `grammars`, or the grammar for shell commands. */
  loadGrammar(file: string): Promise<Grammar>;
  /** Imports a dependency that is too large to be bundled. It rejects where that is not installed. */
  importPackage(name: string): Promise<unknown>;
}

/** Ends a sentence about something that a host with no system cannot do. */
export const NO_SYSTEM =
  "needs files or processes, which Guiderail's build for browsers and edge runtimes does not have";

/** The platform's way of writing paths. Each member means what it does in Node's `path` module. */
export interface Paths {
  sep: string;
  basename(path: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  normalize(path: string): string;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
}

export interface Files {
  exists(path: string): boolean;
  /** Gives nothing if the path does not exist. `changedAt` is the time of its last change, in milliseconds. */
  stat(path: string): { bytes: number; isFolder: boolean; changedAt?: number } | undefined;
  /** The names of a folder's entries. */
  list(folder: string): string[];
  /** The path with every link in it followed. */
  realPath(path: string): string;
  /** Decodes the file as `decode` does. Throws a `GuideError` that names the file if it cannot be read. */
  readText(path: string, options?: { lossy: boolean }): string;
  /** Adds to the end of a file in one write, so that concurrent writers never mix. Makes the file and its folder. */
  append(path: string, text: string): void;
}

export type HelperJob = "ruff" | "javascript-plugin" | "python-plugin";

export interface Helper {
  /** Sends JSON and gives the reply. Rejects with the helper's own account of a failure, or with how it ended. */
  ask(request: object, seconds: number): Promise<unknown>;
}

/** A tree-sitter grammar, ready to use. */
export interface Grammar {
  parser: Parser;
  compile(query: string): Query;
}
