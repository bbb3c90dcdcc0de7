import type { Node } from "@babel/types";
import type { TextEdit } from "../../editing.js";
import type { FaultFix } from "../../fixer.js";
import type { Span } from "../../source.js";
import { contains, type Located, type Script } from "./script.js";

const HAS_EFFECT = /^(?:(?:Optional)?Call|New|Assignment|Update|Await|Yield|TaggedTemplate|Import)Expression$/;
/** A statement that starts like this continues the line above it, if that has no semicolon. */
const CONTINUES_LINE = /[([`+\-/<]/;

export function fixDebuggers(script: Script, faults: readonly Span[]): FaultFix[] {
  const byStart = new Map(faults.map((fault) => [fault.start, fault]));
  return script.nodes.flatMap((statement) => {
    const fault = statement.node.type === "DebuggerStatement" && byStart.get(statement.start);
    return fault ? [{ faults: [fault], change: { edits: [remove(withItsCondition(statement, script), script)] } }] : [];
  });
}

/** An `if` that does nothing but stop in the debugger goes with it. */
function withItsCondition(statement: Located, script: Script): Located {
  const { parent } = statement;
  const body = parent?.node.type === "BlockStatement" && parent.node.body.length === 1 ? parent : statement;
  const condition = body.parent;
  if (condition?.node.type !== "IfStatement" || condition.node.alternate) return statement;
  const hasEffect = script.nodes.some(
    (part) =>
      contains(condition, part) && (HAS_EFFECT.test(part.node.type) || Reflect.get(part.node, "operator") === "delete"),
  );
  return hasEffect ? statement : withItsCondition(condition, script);
}

function remove({ node, parent, key, start, end }: Located, { code }: Script): TextEdit {
  const siblings: Node | Node[] = Reflect.get(parent?.node ?? {}, key);
  if (!Array.isArray(siblings)) return { start, end, text: "{}" };
  const index = siblings.indexOf(node);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  const nextStart = next ? (code[next.start as number] as string) : "";
  // The statement before may be removed as well, so its semicolon is not relied on.
  const isClosed =
    !previous || (code[(previous.end as number) - 1] === ";" && !/^(?:Debugger|If)Statement$/.test(previous.type));
  // A string that came first in a body would be a directive, such as "use strict".
  const mayBecomeDirective = /["']/.test(nextStart);
  if (mayBecomeDirective || (CONTINUES_LINE.test(nextStart) && !isClosed)) return { start, end, text: ";" };

  const lineStart = start === 0 ? 0 : code.lastIndexOf("\n", start - 1) + 1;
  const after = code.slice(end, code.includes("\n", end) ? code.indexOf("\n", end) + 1 : undefined);
  const isAlone = code.slice(lineStart, start).trim() === "" && /^\s*(?:\/\/.*\n?)?$/.test(after);
  if (isAlone) return { start: lineStart, end: end + after.length, text: "" };
  if (after.trim() === "") return { start: lineStart + code.slice(lineStart, start).trimEnd().length, end, text: "" };
  return { start, end: end + after.length - after.trimStart().length, text: "" };
}
