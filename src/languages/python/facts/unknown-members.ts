import { suggest } from "../../../nearest.js";
import type { RawViolation } from "../../language.js";
import {
  affectsImports,
  expectsFailure,
  isConditional,
  isGuardedImport,
  testsPlatform,
  triesAround,
} from "../modules/guards.js";
import { ImportedNames } from "../modules/imported-names.js";
import { Lookup, type Missing } from "../modules/lookup.js";
import { type ImportPath, importPath } from "../modules/module-names.js";
import { removedIn } from "../modules/removed-names.js";
import { SearchPath } from "../modules/search-path.js";
import { isBroadHandler, isStringLiteral, lastName } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import type { Fact } from "./fact.js";

/** An attribute that its module lacks, and that later code may yet excuse. */
interface Suspect {
  violation: RawViolation;
  name: string;
  root: Node;
  statement: PythonStatement;
  /** The `try` statements whose handlers may expect it to be missing. */
  tries: readonly PythonStatement[];
  /** It is in a function, and later code may give the module that attribute before the function runs. */
  waitsForEnd: boolean;
}

const NAMES_AN_ATTRIBUTE = /^(?:hasattr|getattr|setattr|object)$/;

function removalOf(module: Missing["module"], name: string): string | undefined {
  const minor = typeof module === "string" ? removedIn(module, name) : undefined;
  return minor
    ? `Python 3.${minor} removed it.${module === "collections" ? ' Use "collections.abc".' : ""}`
    : undefined;
}

/** Reports the submodules, imported names and attributes that a module does not have. */
export const unknownMembers: Fact = ({ report, project, source, names }) => {
  const lookup = new Lookup(() => SearchPath.of(project));
  const imported = new ImportedNames();
  /** The attribute names that the code assigns or tests for. */
  const excused = new Set<string>();
  let suspects: Suspect[] = [];
  let hasOwnPath = false;

  /** `isUnderTest` tells whether the code runs only if a test of the platform, a version or a flag allows it. */
  const findMissing = (path: ImportPath, isUnderTest: () => boolean): Missing | undefined => {
    const missing = lookup.missing(path);
    if (!missing || excused.has(path.parts[missing.index] as string)) return undefined;
    if (hasOwnPath && path.level === 0 && typeof missing.module !== "string") return undefined;
    if (isUnderTest() && !lookup.isAlwaysMissing(missing, path)) return undefined;
    return lookup.isSupplied(missing, path) ? undefined : missing;
  };

  const describe = (path: ImportPath, { index, module }: Missing, { start, end }: Node): RawViolation => {
    const name = path.parts[index] as string;
    const real = lookup.namesOf(module, index < path.modules).filter((one) => name[0] === "_" || one[0] !== "_");
    const owner = ".".repeat(path.level) + path.parts.slice(0, index).join(".");
    const problem = `'${owner}' has no ${index < path.modules ? "module " : ""}'${name}'`;
    const suggestion = removalOf(module, name) ?? (real.length ? suggest(name, [...new Set(real)]) : "");
    return { start, end, values: { name, problem, suggestion } };
  };

  const checkImport = (statement: PythonStatement): void => {
    const { node, scope } = statement;
    const isGuarded = isGuardedImport(statement, source);
    const mayFail = isGuarded && (triesAround(statement).length > 0 || expectsFailure(statement, source));
    const isFromOwnPackage = node.value === "." && /__init__\.py$/.test(project?.file ?? "") && !names.hasStarImport;
    let isModuleReported = false;
    for (const alias of node.children) {
      const isStar = alias.value === "*";
      const renamed = alias.children[0]?.value;
      const local = renamed ?? (alias.value.split(".")[0] as string);
      let path = node.kind === "Import" ? importPath(alias.value) : importPath(node.value, isStar ? "" : alias.value);
      // What a package imports from itself, and has not defined, must be a submodule.
      if (
        isFromOwnPackage &&
        !isStar &&
        !imported.boundIn(names.module).includes(alias.value) &&
        scope === names.module
      )
        path = { ...path, modules: 1 };
      const missing = mayFail ? undefined : findMissing(path, () => isGuarded);
      if (missing && !isModuleReported) {
        isModuleReported = node.kind === "ImportFrom" && missing.index < importPath(node.value).modules;
        report(describe(path, missing, isModuleReported ? node : alias));
      }
      if (isStar) {
        for (const name of imported.boundIn(scope))
          if (!lookup.missing(importPath(node.value, name))) imported.bind(name, scope);
      } else {
        const meaning = node.kind === "Import" && !renamed ? importPath(local) : path;
        imported.bind(local, scope, isGuarded || missing ? undefined : meaning);
      }
    }
  };

  const checkAttribute = (outermost: Node, statement: PythonStatement): void => {
    const chain: Node[] = [];
    let root = outermost;
    for (; root.kind === "Attribute"; root = root.child(0)) if (root.access === "load") chain.unshift(root);
    const start = root.kind === "Name" ? imported.pathOf(root, statement.scope) : undefined;
    if (!start) return;
    if (outermost.access !== "load") excused.add(outermost.value);
    const path = { ...start, parts: [...start.parts, ...chain.map(({ value }) => value)] };
    const missing = findMissing(path, () => isConditional(statement, source) || isInPlatformExpression(outermost));
    const place = missing && chain[missing.index - start.parts.length];
    if (!place || expectsFailure(statement, source)) return;
    const suspect = {
      violation: describe(path, missing, place),
      name: place.value,
      root,
      statement,
      tries: triesAround(statement),
      waitsForEnd: typeof missing.module !== "string" && statement.scope.kind === "function",
    };
    if (suspect.waitsForEnd || suspect.tries.length > 0) suspects.push(suspect);
    else report(suspect.violation);
  };

  const isInPlatformExpression = (node: Node): boolean => {
    for (let inner = node; inner.parent; inner = inner.parent) {
      const { kind, children } = inner.parent;
      const test = kind === "Ternary" ? children[1] : kind === "Boolean" ? children[0] : undefined;
      if (test && test !== inner && testsPlatform(test, source)) return true;
    }
    return false;
  };

  /** A broad handler around one statement is a test of it. Around more, it is there for other failures. */
  const expectsMissing = ({ node, opener }: PythonStatement, { tries }: Suspect): boolean =>
    tries.some((one) => one === opener) &&
    (source.slice(node).includes("AttributeError") || (isBroadHandler(node) && opener?.first === opener?.last));

  const settle = (isDue: (suspect: Suspect) => boolean): void => {
    for (const { name, root, statement, violation } of suspects.filter(isDue))
      if (!excused.has(name) && imported.pathOf(root, statement.scope)) report(violation);
    suspects = suspects.filter((suspect) => !isDue(suspect));
  };

  return {
    statement(statement) {
      const { node, scope, nodes } = statement;
      if (suspects.length > 0) {
        if (node.kind === "Except") suspects = suspects.filter((suspect) => !expectsMissing(statement, suspect));
        const { depth } = statement;
        if (!statement.opener) settle(({ waitsForEnd, tries }) => !waitsForEnd && depth <= (tries.at(-1)?.depth ?? 0));
      }
      if (node.kind === "Import" || node.kind === "ImportFrom") return checkImport(statement);
      if (node.kind === "Def" || node.kind === "Class") imported.bind(node.value, scope);
      for (const inner of nodes) {
        if (inner.kind === "Name" && inner.access === "store" && scope.resolve(inner.value))
          imported.bind(inner.value, scope);
        else if (inner.kind === "Call" && NAMES_AN_ATTRIBUTE.test(lastName(inner.child(0)) ?? "")) {
          const name = inner.children[2];
          if (name && isStringLiteral(name)) excused.add(name.value.slice(1, -1));
        }
      }
      for (const inner of nodes) {
        if (inner.kind !== "Attribute") continue;
        hasOwnPath ||= affectsImports(inner);
        if (inner.parent?.kind !== "Attribute") checkAttribute(inner, statement);
      }
    },
    pending: () => suspects[0]?.statement.start ?? source.length,
    end: () => settle(() => true),
  };
};
