import type { Project } from "../../project.js";
import { type JsonObject, objectIn, readJson, textsIn, UnusableManifest } from "./json-file.js";
import { matchStar } from "./specifier.js";

/** How many folders deep a `**` is followed. */
const DEEPEST = 3;

/** The names of the packages in the npm, Yarn or pnpm workspaces that a folder declares. */
export function workspaceNames(project: Project, folder: string, { workspaces }: JsonObject): string[] {
  const { path } = project;
  const ofPnpm = project.parsed(path.join(folder, "pnpm-workspace.yaml"), pnpmPatterns);
  const patterns = [...textsIn(objectIn(workspaces).packages ?? workspaces), ...(Array.isArray(ofPnpm) ? ofPnpm : [])];
  return patterns
    .filter((pattern) => !pattern.startsWith("!"))
    .flatMap((pattern) => expand(project, folder, pattern.split("/"), DEEPEST))
    .flatMap((member) => nameOfMember(project, path.join(member, "package.json")));
}

function nameOfMember(project: Project, manifest: string): string[] {
  try {
    return textsIn(readJson(project, manifest)?.name);
  } catch (error) {
    // A wide pattern also finds templates and fixtures, which need not be valid.
    if (error instanceof UnusableManifest) return [];
    throw error;
  }
}

function pnpmPatterns(text: string): string[] {
  const list = /^packages:((?:.*)(?:\r?\n(?![a-z]).*)*)/m.exec(text.replace(/#.*/g, ""))?.[1] ?? "";
  return list.match(/[^\s"',[\]-][^\s"',[\]]*/g) ?? [];
}

function expand(project: Project, folder: string, [part, ...rest]: readonly string[], depth: number): string[] {
  if (project.kindOf(folder) !== "folder") return [];
  if (part === undefined) return [folder];
  const inside = (name: string): string => project.path.join(folder, name);
  if (!part.includes("*")) return expand(project, inside(part), rest, depth);
  const names = project.list(folder).filter((name) => name !== "node_modules" && !name.startsWith("."));
  if (part !== "**") {
    const matching = names.filter((name) => matchStar(part, name) !== undefined);
    return matching.flatMap((name) => expand(project, inside(name), rest, depth));
  }
  const deeper = depth > 0 ? names.flatMap((name) => expand(project, inside(name), [part, ...rest], depth - 1)) : [];
  return [...expand(project, folder, rest, depth), ...deeper];
}
