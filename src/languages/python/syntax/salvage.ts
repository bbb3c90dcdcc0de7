import { faultOf } from "./fault.js";
import { parseLine } from "./logical-line.js";
import { CLOSERS, type Token } from "./tokens.js";
import type { Node } from "./tree.js";

const MOST_TOKENS_DROPPED = 16;

/** Parses as much as it can of a statement that was cut off, by dropping its last tokens and closing what is open. */
export function salvage(tokens: readonly Token[]): readonly Node[] {
  for (let length = tokens.length; length > 0 && length >= tokens.length - MOST_TOKENS_DROPPED; length--) {
    const kept = tokens.slice(0, length);
    const end = kept.at(-1)?.end ?? 0;
    const closers: string[] = [];
    for (const { kind } of kept) {
      const closer = CLOSERS[kind];
      if (closer) closers.unshift(closer);
      else if (kind === closers[0]) closers.shift();
    }
    for (const ending of [closers, [...closers, ":"]]) {
      const added = ending.map((kind) => ({ kind, text: kind, start: end, end, leads: false }));
      const nodes: Node[] = [];
      const fault = faultOf(() => {
        const { decorator, header, body } = parseLine([...kept, ...added], { inMatch: false, decorators: [] });
        for (const node of [decorator, header, ...body]) if (node) nodes.push(node);
      });
      if (!fault) return nodes;
    }
  }
  return [];
}
