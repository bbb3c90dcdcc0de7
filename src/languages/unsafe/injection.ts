import { isVariable, MARK, type Value } from "./value.js";

const STATEMENT =
  /^(?:\s|\\[nt]|\(|--[^\n]*\n)*(?:select\s[\s\S]*\bfrom\b|(?:insert|replace|merge)\s+(?:\w+\s+){0,2}into\b|update\s[\s\S]*\bset\b|delete\s+from\b|with\s[\s\S]*\bas\s*\(|(?:drop|create|alter|truncate)\s+(?:table|database|user)\b|call\s+[\w.]+\()/i;
const CHANGES_SCHEMA = /^\W*(?:create|alter)\b/i;
const BEFORE_VALUE = /(?:[=<>]|\b(?:i?like|between|limit|offset|in))\s*(?:\\?"%?)?$/i;
const IN_VALUE_LIST = /\b(?:values|in)\s*\((?:(?:[^()]|\([^()]*\))*,)?\s*(?:\\?")?$/i;
const BEFORE_NAME = /\b(?:from|join|into|update|table|by|where|and|or)\s+$/i;
/** How far back the words that lead up to a part are looked for. */
const LEAD = 300;

export const isSql = (value: Value): boolean => value.some((text) => STATEMENT.test(text));

/**
 * Whether SQL has a variable part that can change its meaning. Where a value belongs, any such part counts, since a
 * parameter could carry it. No parameter can carry a name or a clause, so there only what was handed in counts.
 */
export function injectsSql(value: Value, isClause = false): boolean {
  return value.some((text) => {
    if (!isClause && !STATEMENT.test(text)) return false;
    for (const { 0: mark, index } of text.matchAll(/[\uE001-\uE003]/g)) {
      if (mark === MARK.request) return true;
      const before = text.slice(0, index);
      const lead = before.slice(-LEAD);
      if (before.split("'").length % 2 === 0 || BEFORE_VALUE.test(lead) || IN_VALUE_LIST.test(lead)) return true;
      if (mark === MARK.given && BEFORE_NAME.test(lead) && !CHANGES_SCHEMA.test(text)) return true;
    }
    return false;
  });
}

/** Whether a command has a variable part. One that comes whole from an attribute or a call may be a constant. */
export function injectsCommand(value: Value): boolean {
  return value.some((text) => isVariable([text]) && text !== MARK.unknown);
}
