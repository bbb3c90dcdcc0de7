import { GuideError } from "../../../errors.js";
import { suggest } from "../../../nearest.js";
import { affectsImports, isGuardedImport } from "../modules/guards.js";
import { importableNames, isUnknownPackage } from "../modules/packages.js";
import { SearchPath } from "../modules/search-path.js";
import { isStandardModule } from "../modules/standard-library.js";
import type { Fact } from "./fact.js";

/** Reports each imported package that nothing provides, once. */
export const unknownPackages: Fact = ({ report, project, source, blocking }) => {
  const seen = new Set<string>();
  /** The code finds packages in a way of its own, so the project's manifests do not speak for it. */
  let hasOwnPackages = false;
  return {
    comment({ text }) {
      // This opens the list of packages that a script carries, by PEP 723.
      hasOwnPackages ||= text.startsWith("# /// script");
    },
    visit: {
      Attribute(node) {
        hasOwnPackages ||= affectsImports(node);
      },
    },
    statement(statement) {
      const { node } = statement;
      if (hasOwnPackages || (node.kind !== "Import" && node.kind !== "ImportFrom")) return;
      for (const place of node.kind === "Import" ? node.children : [node]) {
        const name = place.value.split(".")[0] as string;
        // A private module may be a part of Python that typeshed leaves out.
        if (name === "" || name.startsWith("_") || seen.has(name) || isStandardModule(name)) continue;
        // Once an import has been guarded, the code is taken to know that the package may be absent.
        seen.add(name);
        const search = isGuardedImport(statement, source) ? undefined : SearchPath.of(project);
        if (blocking && search?.declarations.problem) throw new GuideError("config", search.declarations.problem);
        if (!search || !isUnknownPackage(name, search)) continue;
        const values = { name, suggestion: suggest(name, importableNames(search)) };
        report({ start: place.start, end: place.end, values });
      }
    },
  };
};
