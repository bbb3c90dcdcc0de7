import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";

/** Whether a path that a model wrote stays in the project, links and all. It need not exist. */
export function isInside(root: string, cwd: string, path: string): boolean {
  if (path.includes("\0") || path.startsWith("~")) return false;
  const within = (folder: string, inner: string): boolean => {
    const way = relative(folder, inner);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  };
  // The system follows a link before it goes up from it, and `resolve` does not.
  if (path.split(/[/\\]/).includes("..") || !within(root, resolve(cwd, path))) return false;
  let existing = resolve(cwd, path);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  return !existsSync(root) || within(realpathSync(root), realpathSync(existing));
}
