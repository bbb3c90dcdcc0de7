import type { FactParams, RawViolation } from "../../language.js";
import type { Project } from "../../project.js";
import type { Source } from "../../source.js";
import type { Comment } from "../syntax/lexer.js";
import type { Names } from "../syntax/names.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Kind, Node } from "../syntax/tree.js";

/** Watches one piece of code being read. */
export interface Observer {
  statement?(statement: PythonStatement): void;
  /** Called for each node of these kinds, even in a statement that was cut off. */
  visit?: Partial<Record<Kind, (node: Node, statement: PythonStatement) => void>>;
  close?(header: PythonStatement): void;
  comment?(comment: Comment): void;
  /** Where the oldest statement that it may yet report starts. Without this, an observer with `end` may report any. */
  pending?(): number | undefined;
  /** Called only for whole, valid code. */
  end?(): void;
}

export interface FactContext {
  source: Source;
  names: Names;
  knownNames: ReadonlySet<string> | undefined;
  project: Project | undefined;
  params: FactParams;
  /** Whether its rule rejects code, and does not only warn. */
  blocking: boolean;
  report(raw: RawViolation): void;
}

export type Fact = (context: FactContext) => Observer;
