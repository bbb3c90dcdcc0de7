import { askProject } from "../modules/ask-project.js";
import { builtinOf, runningNodeHas } from "../modules/builtins.js";
import { ImportWatcher } from "../modules/imports.js";
import { packageOf } from "../modules/specifier.js";
import { suggestionFor } from "../modules/suggestion.js";
import type { Surroundings } from "../modules/surroundings.js";
import { type Fact, spanOf } from "./fact.js";

/** Only React Native's bundler picks such a file, so the app that loads it has React Native. */
const NATIVE_FILE = /\.(?:native|ios|android)\.[jt]sx?$/;

export const unknownPackages: Fact = (report, _source, options) => {
  if (!options.project) return {};
  const imports = new ImportWatcher();
  const ask = askProject("unknown_packages", options);
  return {
    statement: (statement) => imports.statement(statement),
    close: (header) => imports.close(header),
    visit(placed) {
      const specifier = imports.required(placed);
      const name = specifier === undefined ? undefined : packageOf(specifier)?.name;
      if (specifier === undefined || name === undefined || builtinOf(name)) return;
      ask((around) => {
        if (!around || mayBeKnown(name, specifier, around)) return;
        const declared = around.dependencies().flatMap(([one]) => (one.startsWith("@types/") ? [] : [one]));
        report({ ...spanOf(placed), values: { name, suggestion: suggestionFor(name, [...new Set(declared)]) } });
      });
    },
  };
};

function mayBeKnown(name: string, specifier: string, around: Surroundings): boolean {
  return (
    around.manifests.length === 0 ||
    around.hasPackage(name) ||
    (name === "react-native" && NATIVE_FILE.test(around.project.file ?? "")) ||
    around.isMapped(specifier) ||
    around.mappings.some(({ isIncomplete }) => isIncomplete) ||
    around.mayUseUnseenTools() ||
    around.isSourceFolder(name) ||
    around.mayBeAlias(name) ||
    around.isDeclaredModule(specifier) ||
    runningNodeHas(name)
  );
}
