import { isAbsolute, relative, sep } from "node:path";
import { UNNAMED, type Verdict } from "../gate/verdict.js";
import { folderWith } from "./nearest-folder.js";

/**
 * Names a verdict's file from the root of the repository around the working folder, which is where code hosts look for
 * it. A file outside that repository keeps its name.
 */
export function inRepository(verdict: Verdict): Verdict {
  const root = folderWith([".git"], process.cwd());
  if (!root || verdict.file === UNNAMED) return verdict;
  const path = relative(root, verdict.file);
  const parts = path.split(sep);
  return parts[0] === ".." || isAbsolute(path) ? verdict : { ...verdict, file: parts.join("/") };
}
