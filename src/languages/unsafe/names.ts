import { HARMLESS, has, isOpaque, MARK, trusted, type Value } from "./value.js";

// What the names in code say about its values, in every language.

const CONSTANT = /^_*[A-Z][A-Z\d_]+$/;
const MADE_SAFE = /placeholder|marks$|^(?:quoted|escaped|safe|saniti[sz]ed|validated)|(?:quoted|escaped)$/i;
/** Attributes that hold a number, or a database driver's placeholder. */
const HOLDS_NO_TEXT = /^_*(?:p?pid|lastrowid|rowcount|insertId|lastID|ph|param|param_?(?:style|marker))$/;
/** Whoever can choose which program runs has nothing to gain by injecting a command. */
const NAMES_PROGRAM = /executable$|(?:(?:^|_)(?:bin|exe)|binary|executable|interpreter)_?path$/i;
const PASSWORD = /(?:pass(?:word|wd|phrase)|(?:^|_)pwd?)(?:_?(?:bytes|text|str|string|input|plain))?$/i;
const NOT_PLAIN_PASSWORD = /hash|md5|encrypted|digest|stored/i;

/** A function that quotes, escapes or checks what it is given. */
export const MAKES_SAFE =
  /(?<!un)(?:quote|escape)|saniti[sz]e|validat|placeholder|^(?:qn|esc|ident|identifier|literal|mogrify|parameter(?:ize)?|param)$|^_?safe|^format_?(?:table|column|schema)/i;
/** A function that is called to test a value, after which the value is taken to be fit for its use. */
export const CHECKS =
  /valid|allowed|^_?(?:check|assert|ensure|verify)|^_?is_?safe|^(?:match|fullmatch|test|includes|has|indexOf|isInteger|isFinite|isNaN)$/i;
/** Words in a condition, or in a function's name, that make switching a check off a choice. */
export const OPT_OUT =
  /verif|secure|ssl|tls|cert|debug|dev(?!ice)|test|local|env|prod|trust|strict|signed|unsafe|skip|ignore|allow|unauthori|cafile|ca_|fingerprint/i;
/** The name of a function or a variable that says that it does without verification. */
export const SAYS_UNVERIFIED =
  /unverif|insecure|unsafe|untrusted|(?:no|without|skip|disable)_?(?:ssl_?|tls_?)?(?:verif|valid)|peek/i;

/** A collection that a value is looked up in, which is no list of the values that are allowed. */
export const REMEMBERS = /cache|seen|visited|existing|processed|sessions/i;

/** The value of a variable, an attribute or a key, given what was assigned to it and what it is called. */
export function named(name: string, value: Value): Value {
  if (CONSTANT.test(name)) return trusted(value);
  if (MADE_SAFE.test(name) && isOpaque(value)) return HARMLESS;
  if ((HOLDS_NO_TEXT.test(name) || NAMES_PROGRAM.test(name)) && value.every((text) => text === MARK.unknown))
    return HARMLESS;
  const isPassword = PASSWORD.test(name) && !NOT_PLAIN_PASSWORD.test(name) && !has(value, MARK.password);
  return isPassword ? value.map((text) => text + MARK.password) : value;
}
