import { isAbsolute, relative, sep } from "node:path";
import { UNNAMED, type Verdict } from "../gate/verdict.js";

/**
 * Names a verdict's file from the repository's root, which is where code hosts look for it. A file outside the
 * repository keeps its name, as does every file if there is no repository.
 */
export function inRepository(verdict: Verdict, root: string | undefined): Verdict {
  if (!root || verdict.file === UNNAMED) return verdict;
  const path = relative(root, verdict.file);
  const parts = path.split(sep);
  return parts[0] === ".." || isAbsolute(path) ? verdict : { ...verdict, file: parts.join("/") };
}
