import type { Statement, StyleSink } from "./language.js";
import type { Source } from "./source.js";

/** What stands above a statement, and how wide its first line is. `kind` is the statement's. */
export function lineStyle(statement: Statement, kind: string, source: Source, sink: StyleSink): void {
  const { line } = source.position(statement.start);
  const above = source.lines[line - 2]?.trimStart();
  // What precedes a definition says more about its file than about it.
  if (above !== undefined && kind !== "def" && kind !== "class") {
    const commented = above.startsWith("#") || above.startsWith("//");
    const gap = source.lines[line - 2] === "" ? "blank" : above === "" ? "spaces" : commented ? "comment" : "code";
    sink.syntax(gap, "layout.above", kind, "", statement.start);
  }
  const width = source.lines[line - 1]?.length ?? 0;
  if (width > 64) {
    sink.syntax(
      width < 73 ? "65-72" : width < 80 ? "73-79" : width < 89 ? "80-88" : width < 101 ? "89-100" : "101+",
      "layout.width",
      "",
      "",
      statement.start,
    );
  }
}
