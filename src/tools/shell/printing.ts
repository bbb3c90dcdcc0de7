import { decodeShellEscapes, joinTexts, NOTHING, type ShellText } from "./words.js";

const CONVERSION = /%(?:%|[-+ #\d.]*[a-zA-Z])/g;

export function echo(args: readonly ShellText[]): ShellText {
  const firstWord = args.findIndex(({ text }) => !/^-[neE]+$/.test(text));
  const split = firstWord < 0 ? args.length : firstWord;
  const options = joinTexts(args.slice(0, split)).text;
  const { text, exact } = joinTexts(args.slice(split), " ");
  const decoded = options.includes("E") ? text : decodeShellEscapes(text, "\\");
  // Without `-e`, Bash leaves escapes as they are, while Zsh and Dash decode them.
  return {
    text: decoded + (options.includes("n") ? "" : "\n"),
    exact: exact && (options.includes("e") || decoded === text),
  };
}

/** The format is used again for as long as there are values left. */
export function printf(args: readonly ShellText[]): ShellText {
  const [format = NOTHING, ...values] = args[0]?.text === "--" ? args.slice(1) : args;
  const template = decodeShellEscapes(format.text, `\\"'`);
  let { exact } = joinTexts(args);
  let [text, used] = ["", 0];
  do {
    text += template.replace(CONVERSION, (conversion) => {
      if (conversion === "%%") return "%";
      const value = values[used++]?.text ?? "";
      exact &&= /^%[sbd]$/.test(conversion);
      return conversion === "%b" ? decodeShellEscapes(value, "\\") : value;
    });
  } while (used > 0 && used < values.length);
  return { text, exact };
}
