import * as v from "valibot";
import { GuideError, type GuideErrorKind } from "./errors.js";
import { suggest } from "./nearest.js";

export type Path = readonly (string | number)[];

/** Raises an error about one place in a file. */
export type Refuse = (problem: string, kind?: GuideErrorKind) => never;

/** Refuses unknown and ill-typed options, and drops those that are `undefined`, so that they override nothing. */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options,
  entries: v.ObjectEntries,
): Options {
  validate(v.strictObject(entries), options, () => (problem) => {
    throw new GuideError("config", `${caller}: ${problem.replace("unknown key", "unknown option")}`);
  });
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** `at` gives the way to refuse the value at a path. */
export function validate<Shape extends v.GenericSchema>(
  shape: Shape,
  value: unknown,
  at: (path: Path) => Refuse,
): v.InferOutput<Shape> {
  const result = v.safeParse(shape, value);
  if (result.success) return result.output;
  // A misspelt key is also a missing one, and the misspelling is the better news.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const path = (issue.path ?? []).map((item) => item.key as string | number);
  return at(path)(describe(issue, path, shape));
}

const KINDS: Readonly<Record<string, string>> = {
  Object: "a mapping of keys to values",
  Array: "a list",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

function describe(issue: v.BaseIssue<unknown>, path: Path, root: v.GenericSchema): string {
  const name = path.length > 0 ? `"${path.join(".")}"` : "the top level";
  const key = String(path.at(-1));
  if (issue.expected === "never") return `unknown key "${key}". ${suggest(key, keysAt(root, path.slice(0, -1)))}`;
  if (issue.input === undefined) return `${name} is missing. Add it.`;
  if (issue.type === "picklist") {
    const options = [...(issue.expected ?? "").matchAll(/"([^"]*)"/g)].map((match) => match[1] ?? "");
    return `${name} cannot be ${issue.received}. ${suggest(String(issue.input), options)}`;
  }
  if (issue.kind === "validation") return `${name} ${issue.message}.`;
  return `${name} must be ${KINDS[issue.expected ?? ""] ?? issue.expected}, not ${KINDS[issue.received] ?? issue.received}.`;
}

interface Walkable {
  entries?: Record<string, Walkable>;
  wrapped?: Walkable;
  item?: Walkable;
  value?: Walkable;
  pipe?: Walkable[];
  getter?(): Walkable;
}

function keysAt(root: v.GenericSchema, path: Path): string[] {
  const unwrap = (shape: Walkable | undefined): Walkable | undefined =>
    shape?.wrapped || shape?.getter
      ? unwrap(shape.wrapped ?? shape.getter?.())
      : (shape?.pipe?.findLast((step) => step.entries) ?? shape);
  let shape = unwrap(root as Walkable);
  for (const key of path) shape = unwrap(shape?.entries?.[key] ?? shape?.item ?? shape?.value);
  return Object.keys(shape?.entries ?? {});
}
