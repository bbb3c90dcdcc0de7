import type { Paths } from "../host/host.js";

/**
 * The project that a piece of code is for, as its answer so far would leave it. Paths are absolute. Everything is read
 * only when it is asked for, and nothing outside the project and its trusted folders is: such a path seems not to exist.
 */
export interface Project {
  /** The file that the code is, if it has a name. */
  readonly file: string | undefined;
  /** The folders from the code's own, or else the working folder, up to the project's top. The nearest is first. */
  readonly folders: readonly string[];
  /** The packages that the same answer installs by a command, spelt as it spells them, without versions. */
  installs(): ReadonlySet<string>;
  readonly path: Paths;
  env(name: string): string | undefined;
  /** Lets a folder of the project's environment be read, such as a virtualenv. Never pass a path that a model named. */
  trust(folder: string): void;
  kindOf(path: string): "file" | "folder" | undefined;
  /** The names of a folder's entries, or none if there is no such folder. */
  list(folder: string): readonly string[];
  /**
   * What `parse` makes of a file's text. It is kept, for each `parse` function, until the file changes. It is
   * `undefined` if there is no such file, and `"unknown"` if the file exists and its text cannot be had.
   */
  parsed<Value>(path: string, parse: (text: string, path: string) => Value): Value | "unknown" | undefined;
  /** Whether the same answer has written this file, so that a fault in it is the model's and not the user's. */
  isFromAnswer(path: string): boolean;
}
