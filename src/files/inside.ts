import type { Host } from "../host/host.js";

/** Whether a path that a model wrote stays in the project once its links are followed. It need not exist. */
export function isInside(host: Host, root: string, cwd: string, path: string): boolean {
  const { dirname, isAbsolute, relative, resolve, sep } = host.path;
  if (path.includes("\0") || path.startsWith("~")) return false;
  const within = (folder: string, inner: string): boolean => {
    const way = relative(folder, inner);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  };
  // The system follows a link before it goes up from it, and `resolve` does not.
  if (path.split(/[/\\]/).includes("..") || !within(root, resolve(cwd, path))) return false;
  let existing = resolve(cwd, path);
  while (!host.files.exists(existing) && existing !== dirname(existing)) existing = dirname(existing);
  return !host.files.exists(root) || within(host.files.realPath(root), host.files.realPath(existing));
}
