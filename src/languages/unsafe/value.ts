/**
 * What is known of an expression: each text that it may be, with a mark in place of every part that is not in the code.
 * A list or a table has the texts of its elements.
 */
export type Value = readonly string[];

/** The marks are private-use characters, so that joining values is joining strings. */
export const MARK = {
  /** A number, a constant from elsewhere, or something that was quoted or checked. */
  harmless: "\uE000",
  /** Text that comes from somewhere that is not followed, such as an attribute or a call. */
  unknown: "\uE001",
  /** Text that the caller or the user hands in. */
  given: "\uE002",
  /** Text that arrives over the network. */
  request: "\uE003",
  /** Follows a part whose name says that it is a password. */
  password: "\uE004",
} as const;

export const HARMLESS: Value = [MARK.harmless];
export const UNKNOWN: Value = [MARK.unknown];
export const GIVEN: Value = [MARK.given];
export const REQUEST: Value = [MARK.request];

const VARIABLE = /[\uE001-\uE003]/;
const ONLY_MARKS = /^[\uE000-\uE004]*$/;

// These limits keep the cost of a statement flat, however often a variable is added to.
const MOST_TEXTS = 12;
const LONGEST_TEXT = 6000;
/** How many nodes are looked at for one expression. */
export const MOST_STEPS = 400;

export const isVariable = (value: Value): boolean => value.some((text) => VARIABLE.test(text));
export const has = (value: Value, mark: string): boolean => value.some((text) => text.includes(mark));
/** Whether none of the value's text is in the code. */
export const isOpaque = (value: Value): boolean => value.every((text) => ONLY_MARKS.test(text));

/** Any one of the values. Of too many texts, those with a variable part are kept. */
export function either(values: readonly Value[]): Value {
  if (values.length === 1) return values[0] as Value;
  const texts = [...new Set(values.flat())];
  if (texts.length <= MOST_TEXTS) return texts;
  const variable = texts.filter((text) => VARIABLE.test(text));
  return (variable.length > 0 ? variable : texts).slice(0, MOST_TEXTS);
}

/** The values one after another. */
export function concat(values: readonly Value[]): Value {
  let texts: Value = [""];
  for (const value of values) {
    const tails = value.length > 0 ? value : [""];
    texts = either(texts.map((head) => tails.map((tail) => head + tail)));
  }
  return texts.map((text) => (text.length > LONGEST_TEXT ? MARK.harmless : text));
}

export const joined = (elements: Value, separator: Value): Value => concat([[elements.join(separator[0] ?? "")]]);

/** An attribute or an element of a value, or the result of a method that is not known. */
export function partOf(value: Value): Value {
  if (has(value, MARK.request)) return REQUEST;
  return isVariable(value) ? UNKNOWN : HARMLESS;
}

/** What a loop over a value, or an index into it, gives. */
export const elementOf = (value: Value): Value => (isOpaque(value) ? partOf(value) : value);

/** Takes the variable parts that do not come from a request for constants. */
export const trusted = (value: Value): Value => value.map((text) => text.replace(/[\uE001\uE002]/g, MARK.harmless));

/** Puts a value in place of each match of `field` in a template. `fill` gives nothing for a match that is only text. */
export function filled(
  template: Value,
  field: RegExp,
  fill: (match: RegExpExecArray, index: number) => Value | undefined,
): Value {
  return either(
    template.map((text) => {
      const parts: Value[] = [];
      let [from, index] = [0, 0];
      for (const match of text.matchAll(field)) {
        const value = fill(match, index);
        if (!value) continue;
        parts.push([text.slice(from, match.index)], value);
        from = match.index + match[0].length;
        index++;
      }
      return concat([...parts, [text.slice(from)]]);
    }),
  );
}
