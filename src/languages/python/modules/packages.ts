import { distributionOf, likelyImportNames, mayBringAlong, mayProvide } from "./distributions.js";
import type { SearchPath } from "./search-path.js";
import { standardModules } from "./standard-library.js";

/** These come with an installer, or from the program that embeds Python, so no manifest lists them. */
const PROVIDED: ReadonlySet<string> = new Set(
  `pip pkg_resources setuptools wheel bpy bmesh mathutils maya hou nuke unreal gdb lldb sublime sublime_plugin uwsgi
  js pyodide micropip pyscript machine micropython java clr qgis arcpy awsglue`.split(/\s+/),
);
/** These are often installed by hand or known to type checkers, so only a virtualenv can show that they are absent. */
const TOOLS: ReadonlySet<string> = new Set(["pytest", "nox", "typing_extensions"]);

/** Whether it is certain that nothing provides a top-level module that is not standard. */
export function isUnknownPackage(name: string, search: SearchPath): boolean {
  const { isComplete, isLocked, requirements } = search.declarations;
  if (!isComplete || PROVIDED.has(name) || search.roots.some((root) => search.find(root, name))) return false;
  const { folders, hooked, distributions, seesSystem } = search.environment;
  if (hooked.includes(name) || folders.some((folder) => search.find(folder, name))) return false;
  if (seesSystem || (TOOLS.has(name) && distributions.size === 0)) return false;

  // What an installed distribution provides and depends on has just been looked at, so only the others are guessed at.
  const mayCover = (requirement: string, withDependencies: boolean): boolean => {
    const distribution = distributionOf(requirement);
    if (distribution === "" || distributions.has(distribution)) return false;
    return mayProvide(distribution, name) || (withDependencies && mayBringAlong(requirement, name));
  };
  if (requirements.some((requirement) => mayCover(requirement, !isLocked))) return false;
  if ([...search.project.installs()].some((requirement) => mayCover(requirement, true))) return false;
  return !search.isAnywhereInProject(name);
}

export function importableNames(search: SearchPath): string[] {
  const declared = search.declarations.requirements.map(distributionOf).flatMap(likelyImportNames);
  const found = [...search.roots, ...search.environment.folders].flatMap((folder) => search.namesIn(folder));
  return [...new Set([...declared, ...found, ...standardModules()])].filter((name) => /^[a-z]/i.test(name));
}
