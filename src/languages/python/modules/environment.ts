import type { Project } from "../../project.js";
import { distributionOf } from "./distributions.js";

/** What the project's virtualenvs hold. */
export interface Environment {
  /** The folders that Python would search. */
  folders: string[];
  /** The names that an editable install provides through an import hook. */
  hooked: string[];
  distributions: Set<string>;
  /** The environment also sees the system's packages, which are not read. */
  seesSystem: boolean;
  /** The minor version of each virtualenv's Python 3. */
  pythons: number[];
}

const readPathFile = (text: string): string[] => text.match(/^(?!#|import\s)\S(?:.*\S)?/gm) ?? [];
const readEditableFinder = (text: string): string[] =>
  /^MAPPING\b.*/m.exec(text)?.[0].match(/(?<=['"])\w+(?=[\w.]*['"]:)/g) ?? [];
const readVersion = (text: string): string[] => text.match(/(?<=^version(?:_info)? *= *3\.)\d+/m) ?? [];
const readSeesSystem = (text: string): boolean => /^include-system-site-packages\s*=\s*true/im.test(text);

export function readEnvironment(project: Project, list: (folder: string) => readonly string[]): Environment {
  const { path } = project;
  const environment: Environment = {
    folders: [],
    hooked: [],
    distributions: new Set(),
    seesSystem: false,
    pythons: [],
  };
  const parsed = (file: string, read: (text: string) => string[]): string[] => {
    // A path that the answer wrote must not open a folder outside the project.
    const found = project.isFromAnswer(file) ? undefined : project.parsed(file, read);
    return Array.isArray(found) ? found : [];
  };
  const add = (folder: string): void => {
    project.trust(folder);
    environment.folders.push(folder);
  };

  const inProject = project.folders.flatMap((folder) =>
    list(folder).flatMap((name) => (/^\.?(?:venv|env$)/.test(name) ? path.join(folder, name) : [])),
  );
  const active = ["VIRTUAL_ENV", "CONDA_PREFIX"].flatMap((name) => project.env(name) || []);
  for (const prefix of new Set([...inProject, ...active.map((folder) => path.resolve(folder))])) {
    project.trust(prefix);
    if (project.kindOf(prefix) !== "folder") continue;
    environment.seesSystem ||= project.parsed(path.join(prefix, "pyvenv.cfg"), readSeesSystem) === true;
    const versions = list(path.join(prefix, "lib")).filter((name) => /^(?:python|pypy)\d/.test(name));
    const minors = versions.flatMap((name) => /3\.(\d+)/.exec(name)?.[1] ?? []);
    environment.pythons.push(...[...minors, ...parsed(path.join(prefix, "pyvenv.cfg"), readVersion)].map(Number));
    for (const library of ["Lib", ...versions.map((name) => path.join("lib", name))]) {
      const site = path.join(prefix, library, "site-packages");
      if (list(site).length > 0) environment.folders.push(site);
      for (const name of list(site)) {
        if (/\.(?:dist|egg)-info$/.test(name)) environment.distributions.add(distributionOf(name.replace(/-.*/, "")));
        else if (/^__editable__.*finder\.py$/.test(name))
          environment.hooked.push(...parsed(path.join(site, name), readEditableFinder));
        else if (name.endsWith(".pth"))
          for (const line of parsed(path.join(site, name), readPathFile)) add(path.resolve(site, line));
      }
    }
  }
  for (const folder of project.env("PYTHONPATH")?.split(path.sep === "/" ? ":" : ";") ?? [])
    if (path.isAbsolute(folder)) add(folder);
  return environment;
}
