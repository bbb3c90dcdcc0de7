import type { Host } from "../host/host.js";
import type { Project } from "../languages/project.js";
import { FileCache } from "./file-cache.js";
import { ProjectView } from "./project-view.js";

/** A project that has these files and nothing else, so that a rule's example gives the same result on every machine. */
export function exampleProject(machine: Host, files: Readonly<Record<string, string>>): Project {
  const root = machine.path.resolve("/example");
  const host = {
    ...machine,
    env: () => undefined,
    files: { ...machine.files, exists: () => false, stat: () => undefined },
  };
  const written = new Map(Object.entries(files).map(([name, text]) => [host.path.join(root, name), text]));
  const effects = { files: () => written, installs: () => new Set<string>() };
  return new ProjectView({ host, cache: new FileCache(host), root, cwd: root }, undefined, effects);
}
