import { isVariable, MARK, type Value } from "./value.js";

const STATEMENT =
  /^(?:\s|\\[nt]|\(|--[^\n]*\n)*(?:select\s[\s\S]*\bfrom\b|(?:insert|replace|merge)\s+(?:\w+\s+){0,2}into\b|update\s[\s\S]*\bset\b|delete\s+from\b|with\s[\s\S]*\bas\s*\(|(?:drop|create|alter|truncate)\s+(?:table|database|user)\b|call\s+[\w.]+\()/i;
/** A prompt or a message, such as "Select the best answer from these". */
const PROSE = /^\W*\w+\s+(?:the|an?|one|your|this|these|which)\s+(?!from\b|as\b|set\b)[a-z]/i;
const CHANGES_SCHEMA = /^\W*(?:create|alter)\b/i;
/** The database's own tables and procedures, whose values are the names of tables and columns. */
const USES_CATALOG =
  /\bfrom\s+(?:sqlite_\w+|(?:information_schema|pg_catalog|sys|syscat)\.\w+|pg_(?:tables|class|indexes|database)|(?:all|dba)_(?:tables|tab_columns|views|indexes|constraints|sequences))\b|^\W*call\s+sys(?:proc)?\./i;
const BEFORE_VALUE = /(?:[=<>]|\b(?:i?like|between|in))\s*(?:\\?"%?)?$/i;
const IN_VALUE_LIST = /\b(?:values|in)\s*\((?:(?:[^()]|\([^()]*\))*,)?\s*(?:\\?")?$/i;
const BEFORE_CLAUSE = /\b(?:from|join|into|update|table|by|limit|offset|where|and|or)\s+$/i;
/** How far back the words that lead up to a part are looked for. */
const LEAD = 300;

export const isSql = (value: Value): boolean => value.some((text) => STATEMENT.test(text));

/**
 * Whether SQL has a variable part that can change its meaning. Where a value belongs, any such part counts, since a
 * parameter could carry it. A name, a clause or a limit is often the program's own, so there only what was handed in counts.
 */
export function injectsSql(value: Value, isClause = false): boolean {
  return value.some((text) => {
    if (!isClause && (!STATEMENT.test(text) || PROSE.test(text))) return false;
    // A statement that changes the schema takes no parameters at all.
    const changesSchema = CHANGES_SCHEMA.test(text);
    const takesNames = changesSchema || USES_CATALOG.test(text);
    for (const { 0: mark, index } of text.matchAll(/[\uE001-\uE003]/g)) {
      if (mark === MARK.request) return true;
      if (takesNames && mark === MARK.unknown) continue;
      const before = text.slice(0, index);
      const lead = before.slice(-LEAD);
      if (before.split("'").length % 2 === 0 || BEFORE_VALUE.test(lead) || IN_VALUE_LIST.test(lead)) return true;
      if (mark === MARK.given && BEFORE_CLAUSE.test(lead) && !changesSchema) return true;
    }
    return false;
  });
}

/** Whether a command has a variable part. One that comes whole from an attribute or a call may be a constant. */
export function injectsCommand(value: Value): boolean {
  return value.some((text) => isVariable([text]) && text !== MARK.unknown);
}
