// The parts of a path that is written with forward slashes, whatever the platform. They agree with POSIX.

export function basename(path: string): string {
  return path.split("/").findLast(Boolean) ?? "";
}

export function dirname(path: string): string {
  const parts = path.split("/");
  const folder = parts.slice(0, Math.max(0, parts.findLastIndex(Boolean))).join("/");
  return folder || (path.startsWith("/") ? "/" : ".");
}

/** The file's name without its extension. A dot that starts the name starts no extension. */
export function stem(path: string): string {
  const name = basename(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(0, dot) : name;
}
