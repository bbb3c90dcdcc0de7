import type { Project } from "../../project.js";
import { triesAround } from "../modules/guards.js";
import { dottedName, isBroadHandler, lastName } from "../shapes.js";
import type { Names } from "../syntax/names.js";
import { contentOf } from "../syntax/quoting.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";

/** The names that code may have although no statement of its own binds them. */
export interface HiddenNames {
  statement(statement: PythonStatement): void;
  has(name: string): boolean;
  /** Whether the code binds names that cannot be told without running it. */
  isAnyName(): boolean;
}

/** The files that a tool runs with names of its own. */
const GIVEN_TO_FILES: readonly (readonly [file: RegExp, names: RegExp])[] = [
  [/[/\\]conf\.py$/, /^tags$/],
  [/[/\\](?:jupyter|ipython)\w*_config\.py$/, /^(?:c|get_config|load_subconfig)$/],
  [/[/\\]config\.py$/, /^(?:c|config)$/],
];
/** Notebooks, Databricks, Snakemake and debuggers supply these. */
const GIVEN_BY_HOSTS = /^(?:In|Out|dbutils|displayHTML|snakemake|__\w+__|__IPYTHON\w*)$/;
const OF_PYTHON_2 =
  /^(?:unicode|basestring|long|unichr|xrange|raw_input|file|buffer|cmp|reduce|reload|execfile|intern|StandardError)$/;
const TELLS_VERSION = /^(?:_?(?:IS_)?PY(?:THON)?_?[23]K?|version_info|version|hexversion)$/i;
const OF_GETTEXT = /^(?:_|n?p?gettext)$/;
/** These calls bind names in the module that makes them. */
const BINDS_IN_CALLER = /^(?:exec|execfile|var|global_enum|_convert_|lazy_import|inject_variables)$/;
const READS_ONLY = /^(?:get|keys|values|items|copy)$/;

export function observeHiddenNames(names: Names, project: Project | undefined): HiddenNames {
  const known = new Set<string>();
  let [isAnyName, testsVersion, installsGettext] = [false, false, false];
  /** The names that are read in the body of each `try` that is open. */
  const tried = new WeakMap<PythonStatement, string[]>();
  /** The names in the body of each `try` that are a whole statement, which can only be meant to test for them. */
  const probed = new WeakMap<PythonStatement, string[]>();

  function call(node: Node, statement: PythonStatement): void {
    const [callee, first, second] = node.children as [Node, Node?, Node?];
    const name = lastName(callee) ?? "";
    const isBare = callee.kind === "Name";
    if (isBare && !first && /^(?:globals|locals|vars)$/.test(name)) {
      if (name === "globals" || statement.scope.kind !== "function") namespace(node);
    } else if (name === "install") installsGettext ||= !isBare && importsGettext();
    else if (name === "setattr" && first && isNamespaceOwner(first)) bind(second);
    else if (name === "exec") isAnyName ||= isBare && !second && statement.scope.kind !== "function";
    else if (BINDS_IN_CALLER.test(name)) isAnyName ||= name !== "var" || statement.node.kind === "Expression";
  }

  /** `node` is the dictionary of a module's or a class's names, which the code may change or hand to code that does. */
  function namespace(node: Node): void {
    const user = node.parent;
    if (user?.kind === "Subscript") {
      if (user.access === "store") bind(user.child(1));
    } else if (user?.kind === "Compare") bind(user.child(0), false);
    else if (user?.kind === "Attribute") isAnyName ||= !READS_ONLY.test(user.value);
    else isAnyName ||= !/^(?:DoubleStarred|Binary|For|Generator)$/.test(user?.kind ?? "");
  }

  function bind(key: Node | undefined, mayBeAny = true): void {
    if (key?.kind === "String") known.add(contentOf(key.value));
    else isAnyName ||= mayBeAny;
  }

  const importsGettext = (): boolean => [...names.imports.values()].some((path) => path.startsWith("gettext"));

  return {
    statement(statement) {
      const { node, nodes, opener, parent } = statement;
      if (node.kind === "Try") tried.set(statement, []);
      else if (node.kind === "Except" && opener && nodes.some(({ value }) => value === "NameError"))
        for (const name of tried.get(opener) ?? []) known.add(name);
      else if (node.kind === "Except" && opener && isBroadHandler(node))
        for (const name of probed.get(opener) ?? []) known.add(name);
      else if (node.kind === "Expression" && node.child(0).kind === "Name")
        for (const one of triesAround(statement)) probed.set(one, [...(probed.get(one) ?? []), node.child(0).value]);
      let inTry: string[] | undefined;
      for (let above = parent; above && !inTry; above = above.parent) inTry = tried.get(above);
      // As in `with pytest.raises(NameError):`.
      const expectsError = parent?.node.kind === "With" && parent.nodes.some(({ value }) => value === "NameError");
      for (const part of nodes) {
        if (part.kind === "Call") call(part, statement);
        else if (part.kind === "Decorator") isAnyName ||= lastName(part.child(0)) === "global_enum";
        else if (part.kind === "Attribute" && isNamespaceOwner(part.child(0))) {
          if (part.value === "__dict__") namespace(part);
          else if (part.access === "store") known.add(part.value);
        } else if (part.kind === "Name") {
          if (expectsError) known.add(part.value);
          else inTry?.push(part.value);
        }
        if (node.kind === "If" || node.kind === "Elif") testsVersion ||= TELLS_VERSION.test(part.value);
      }
    },
    has(name) {
      if (known.has(name) || GIVEN_BY_HOSTS.test(name)) return true;
      if (OF_PYTHON_2.test(name)) return testsVersion && name !== "reduce";
      // One call of `gettext.install`, in any file, gives `_` to all the others.
      if (OF_GETTEXT.test(name)) return installsGettext || (name === "_" && !importsFromDjango(names));
      return GIVEN_TO_FILES.some(([file, given]) => given.test(name) && file.test(project?.file ?? ""));
    },
    isAnyName: () => isAnyName,
  };
}

/** Django installs no `_`, so its code has to import one. */
function importsFromDjango({ imports }: Names): boolean {
  return [...imports.values()].some((path) => path.startsWith("django"));
}

/** `builtins`, or `sys.modules[__name__]`. */
function isNamespaceOwner(node: Node): boolean {
  if (node.kind === "Name") return /^(?:builtins|__builtins?__)$/.test(node.value);
  return node.kind === "Subscript" && node.child(1).value === "__name__" && dottedName(node.child(0)) === "sys.modules";
}
