import type { Project } from "../../project.js";
import { distributionOf } from "./distributions.js";
import { type Manifest, readerOf, readRequirements } from "./manifest-formats.js";

/** What all the manifests from the code's folder up to the project's top declare. */
export interface Declarations {
  requirements: string[];
  sourceFolders: string[];
  /** There is a list of packages, and all of it could be read. */
  isComplete: boolean;
  isLocked: boolean;
  /** What is wrong with the first of the user's manifests that is broken. */
  problem: string | undefined;
}

export function readDeclarations(project: Project, list: (folder: string) => readonly string[]): Declarations {
  const { path } = project;
  const manifests = new Map<string, Manifest | "unknown" | undefined>();
  const read = (file: string, reader: (text: string) => Manifest): void => {
    if (manifests.has(file)) return;
    const manifest = project.parsed(file, reader);
    manifests.set(file, manifest);
    if (typeof manifest !== "object") return;
    for (const name of manifest.includes ?? []) read(path.resolve(path.dirname(file), name), readRequirements);
  };
  for (const folder of project.folders) {
    for (const name of list(folder)) {
      const reader = readerOf(name);
      if (reader) read(path.join(folder, name), reader);
      if (name !== "requirements") continue;
      for (const inner of list(path.join(folder, name)))
        if (/\.(?:txt|in)$/.test(inner)) read(path.join(folder, name, inner), readRequirements);
    }
  }

  const readable = [...manifests].flatMap(([file, one]) => (typeof one === "object" ? [{ file, ...one }] : []));
  const broken = readable.find(({ file, problem }) => problem && !project.isFromAnswer(file));
  const hasGap = readable.length < manifests.size || readable.some((one) => one.problem || one.isComputed);
  const own = readable.flatMap(({ name }) => (name ? distributionOf(name) : []));
  return {
    requirements: readable
      .flatMap(({ requirements }) => requirements)
      .filter((one) => !own.includes(distributionOf(one))),
    sourceFolders: readable.flatMap(({ file, sourceFolders = [] }) =>
      sourceFolders.map((name) => path.resolve(path.dirname(file), name)),
    ),
    isComplete: !hasGap && readable.some(({ declares }) => declares),
    // A lock is out of date once the answer has changed a manifest.
    isLocked: readable.some(({ isLock }) => isLock) && !readable.some(({ file }) => project.isFromAnswer(file)),
    problem: broken?.problem && `${broken.file}:${broken.problem.line}: ${broken.problem.reason}.`,
  };
}
