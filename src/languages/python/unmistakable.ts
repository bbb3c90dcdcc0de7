const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const MODULE = String.raw`[\w.]+(?: as \w+)?`;

/** A line that only Python would write. */
export const UNMISTAKABLE = new RegExp(
  [
    String.raw`(?:async )?def ${NAME}(?:\[.*\])? ?\((?:.*(?::|[,(])\s*(?:#.*)?$|.*\) ?(?:->.*)?: .*|\s*$)`,
    String.raw`class ${NAME}(?:\(.*\))?:\s*(?:#.*)?$`,
    String.raw`import ${MODULE}(?:, ?${MODULE})*\s*(?:#.*)?$`,
    String.raw`from [\w.]+ import [\w(*]`,
    "if __name__ ==",
    "#!.*python",
    ">>> ",
  ]
    .map((form) => `^${form}`)
    .join("|"),
  "u",
);
