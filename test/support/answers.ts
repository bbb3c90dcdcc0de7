export const fenced = (code, label = "python") => `\`\`\`${label}\n${code}\n\`\`\`\n`;

/** Appears only in blocked code, so that it can be searched for in all that a consumer saw. */
export const CANARY = "canary_9f3";
export const BAD_CODE = `def parse(${CANARY}):\n    return eval(${CANARY})`;
export const GOOD_CODE = "def parse(text):\n    return int(text)";

export const BAD = `Here is a parser:\n\n${fenced(BAD_CODE)}\nIt is unsafe.`;
export const GOOD = `Sorry. Here it is again:\n\n${fenced(GOOD_CODE)}\nIt takes integers.`;
/** What the consumer gets from BAD and then GOOD. */
export const SPLICED = `Here is a parser:\n\n${fenced(GOOD_CODE)}\nIt takes integers.`;
