import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import loadParser from "./load-parser.cjs";

export interface Failure {
  at: number;
  reason: string;
}

export const TOO_DEEP = "the code is nested too deeply";

/**
 * The faults that Babel reads past and that no compiler would. The rest are about meaning, such as a name that is
 * declared twice, or depend on a file's settings, such as strict mode.
 */
const FATAL = new RegExp(
  "^(?:Missing(?:Semicolon|ClassName|UnicodeEscape|ClosingTag\\w+)|Unterminated\\w+|UnexpectedToken\\w*|UnexpectedKeyword|" +
    "Invalid(?:Lhs\\w*|Digit|Number|BigIntLiteral|CodePoint|EscapeSequence|OrMissingExponent|Identifier)|NoCatchOrFinally|" +
    "NumberIdentifier|UnexpectedNumericSeparator|UnwrappedAdjacentJSXElements|LineTerminatorBeforeArrow|ImportCallArity|" +
    "UnexpectedTypeAnnotation|UnexpectedTypeCastInParameter|UnexpectedPrivateField|MissingInterfaceName|TypeCastInPattern)$",
);

const COMMON: readonly ParserPlugin[] = ["decorators", "decoratorAutoAccessors", "deprecatedImportAssert"];
const LENIENT: ParserOptions = {
  sourceType: "module",
  errorRecovery: true,
  attachComment: false,
  allowAwaitOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowNewTargetOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowSuperOutsideMethod: true,
  allowUndeclaredExports: true,
};
const withPlugins = (...plugins: ParserPlugin[]): ParserOptions => ({ ...LENIENT, plugins: [...COMMON, ...plugins] });
const [TS, TSX, JS] = [withPlugins("typescript"), withPlugins("typescript", "jsx"), withPlugins("jsx")];
const FLOW = withPlugins("flow", "jsx");
const SCRIPT: ParserOptions = { ...JS, sourceType: "script", allowAwaitOutsideFunction: false };

/** Parses one piece of code, in whichever dialect its name leaves open. */
export class Parser {
  readonly mayHoldJsx: boolean;
  readonly #dialects: ParserOptions[];

  /** `<T>x` is a cast in a `.ts` file and an element in a `.tsx` one. Without a name, it may be either. An excerpt may have types whatever its label says. */
  constructor(typed: boolean, filename = "", excerpt = false) {
    this.#dialects = !typed
      ? [JS, SCRIPT, ...(excerpt ? [TS, TSX, FLOW] : [])]
      : /\.tsx$/i.test(filename)
        ? [TSX]
        : /\.[cm]?ts$/i.test(filename)
          ? [TS]
          : [TS, TSX];
    this.mayHoldJsx = !typed || this.#dialects.includes(TSX);
  }

  /** Tries each dialect in turn. If all fail, it gives the failure that got furthest. */
  parse(text: string): File | Failure {
    let furthest: Failure | undefined;
    for (const dialect of this.#dialects) {
      const result = parseAs(text, dialect);
      if (!("at" in result)) return result;
      if (!furthest || wantsMore(result) || (result.at > furthest.at && !wantsMore(furthest))) furthest = result;
    }
    return furthest as Failure;
  }
}

/** It is blamed on the start of something whose end has not come yet. */
export function wantsMore({ reason }: Failure): boolean {
  return /^missing catch|decorator/i.test(reason);
}

let babel: ReturnType<typeof loadParser> | undefined;

function parseAs(text: string, options: ParserOptions): File | Failure {
  babel ??= loadParser();
  try {
    const file = babel.parse(text, options);
    const fatal = file.errors?.find(({ reasonCode }) => FATAL.test(reasonCode));
    return fatal ? failureOf(fatal) : file;
  } catch (error) {
    if (error instanceof RangeError) return { at: 0, reason: TOO_DEEP };
    // Babel's recovery can itself trip over what it has let pass.
    return error instanceof SyntaxError || !options.errorRecovery
      ? failureOf(error)
      : parseAs(text, { ...options, errorRecovery: false });
  }
}

function failureOf(error: unknown): Failure {
  const { pos = 0, message = "", missingPlugin } = Object(error);
  const reason = missingPlugin
    ? "unexpected token"
    : message.replace(/\.? \(\d+:\d+\)$/, "").replace(/^[A-Z](?=[a-z])/, (first: string) => first.toLowerCase());
  return { at: pos, reason };
}
