import type { Project } from "../../project.js";

/** Finds a package in the `node_modules` folders from `from` upwards, as Node does. */
export function installedFolder(project: Project, name: string, from: string): string | undefined {
  const { path, folders } = project;
  const top = folders.at(-1) ?? from;
  for (let folder = from; ; folder = path.dirname(folder)) {
    const modules = path.join(folder, "node_modules");
    // Above the project, only the packages that Node itself would find are opened.
    if (folder.length < top.length && top.startsWith(folder)) project.trust(modules);
    if (project.kindOf(path.join(modules, name)) === "folder") return path.join(modules, name);
    if (path.dirname(folder) === folder) return undefined;
  }
}

/** Nothing can be learnt of a path that is not, so it is never said to be missing. */
export function isInProject({ path, folders }: Project, target: string): boolean {
  const top = folders.at(-1);
  const way = top === undefined ? ".." : path.relative(top, target);
  return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
}
