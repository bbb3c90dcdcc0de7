import { has, MARK } from "../../unsafe/value.js";
import { lastName, origin } from "../shapes.js";
import type { Scope } from "../syntax/scope.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { keyword, positional } from "../values/evaluate.js";
import { followValues } from "../values/follow.js";
import type { Fact } from "./fact.js";

/** Any mention counts, since `map(eval, lines)` is as bad as a call. */
export const dynamicExecution: Fact = ({ report, names }) => {
  const examine = (node: Node, statement: PythonStatement): void => {
    const suspect =
      node.value === "eval" || node.value === "exec" || names.imports.get(node.value)?.startsWith("builtins.");
    if (!suspect || node.access !== "load") return;
    const name = /^builtins\.(eval|exec)$/.exec(origin(node, statement, names) ?? "")?.[1];
    if (name) report({ start: node.start, end: node.end, values: { name } });
  };
  return { visit: { Name: examine, Attribute: examine } };
};

export const insecureTempFile: Fact = (context) =>
  followValues(context, (node, values) => {
    if (node.kind === "Call" && values.originOf(node.child(0)) === "tempfile.mktemp") context.report(node);
  });

const UNSAFE_LOADER = /^yaml\.(?:\w+\.)?C?(?:Unsafe|Full)?Loader$/;
const UNPICKLES =
  /^(?:(?:_?pickle|cPickle|dill|cloudpickle|marshal|joblib)\.(?:loads?|Unpickler)|jsonpickle\.decode|pandas\.read_pickle)$/;

export const unsafeDeserialization: Fact = (context) => {
  /** The function that last compared a signature. What it unpickles after that is the program's own data. */
  let authenticated: Scope | undefined;
  return followValues(context, (node, values, { scope }) => {
    if (node.kind !== "Call") return;
    if (lastName(node) === "compare_digest") authenticated = scope;
    const name = values.originOf(node.child(0));
    let isUnsafe = name === "yaml.unsafe_load" || name === "yaml.unsafe_load_all";
    if (name === "yaml.load" || name === "yaml.load_all") {
      const loader = keyword(node, "Loader") ?? positional(node)[1];
      isUnsafe = loader
        ? UNSAFE_LOADER.test(values.originOf(loader))
        : !node.children.some(({ kind }) => kind.endsWith("Starred"));
    } else if (UNPICKLES.test(name) && scope !== authenticated) {
      isUnsafe = positional(node).some((data) => has(values.valueOf(data), MARK.request));
    }
    if (isUnsafe) context.report({ start: node.start, end: node.end, values: { name } });
  });
};
