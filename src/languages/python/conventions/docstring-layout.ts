import type { CodeChange, TextEdit } from "../../editing.js";
import { docstringOf } from "./docstring.js";
import { type Finder, oneChange } from "./finder.js";

/** A first line that is no summary, and whose indentation has a meaning: a doctest, a field, a list or a heading. */
const NO_SUMMARY =
  /^(?:>>>|\\|[:@]\w|\.\. |[-*] |[-=~*#]{3}|\w+(?: \w+)?:[ \t]*\n[ \t]*\S|.*\n[ \t]*[-=~]{3,}[ \t]*(?:\n|$))/;

const example = (docstring: string): string => `def close():\n    """${docstring.replace(/\n(?!\n)/g, "\n    ")}"""`;

export const docstringLayout: Finder = {
  choices: [
    {
      id: "short-docstring-layout",
      topic: "Docstrings of one line",
      ways: {
        "same-line": {
          words: "one line for a short docstring and its quotes",
          instruction: "Keep a docstring of one line on the same line as its quotes.",
          example: example("Close the file."),
        },
        "next-line": {
          words: "quotes on their own lines around a short docstring",
          instruction: "Put the quotes of a docstring on lines of their own, even if it has only one line.",
          example: example("\nClose the file.\n"),
        },
        "closing-below": {
          words: "closing quotes below a short docstring",
          instruction: "Start a docstring of one line right after its quotes, and close it on the next line.",
          example: example("Close the file.\n"),
        },
      },
    },
    {
      id: "docstring-opening",
      topic: "Opening a long docstring",
      ways: {
        "same-line": {
          words: "a summary on the line of a long docstring's opening quotes",
          instruction: "Start a docstring of several lines right after its opening quotes.",
          example: example("Close the file.\n\nNothing is lost.\n"),
        },
        "next-line": {
          words: "a summary on the line below a long docstring's opening quotes",
          instruction: "Start a docstring of several lines on the line below its opening quotes.",
          example: example("\nClose the file.\n\nNothing is lost.\n"),
        },
      },
    },
    {
      id: "docstring-closing",
      topic: "Closing a long docstring",
      ways: {
        "own-line": {
          words: "a line of their own for a long docstring's closing quotes",
          instruction: "Put the closing quotes of a docstring of several lines on a line of their own.",
          example: example("Close the file.\n\nNothing is lost.\n"),
        },
        "same-line": {
          words: "closing quotes on a long docstring's last line",
          instruction: "Put the closing quotes of a docstring of several lines right after its last word.",
          example: example("Close the file.\n\nNothing is lost."),
        },
      },
    },
  ],

  observe: ({ source, use }) => ({
    statement(statement) {
      const docstring = docstringOf(statement, source);
      const words = docstring?.text.trim();
      if (!docstring || !words) return;
      const { start, end, text, quote, indentation } = docstring;
      const first = start + text.length - text.trimStart().length;
      const last = first + words.length;
      const opensBelow = text.slice(0, first - start).includes("\n");
      const closesBelow = text.slice(last - start).includes("\n");
      const gap = (isBelow: boolean): string => (isBelow ? `\n${indentation}` : "");
      const open = (isBelow: boolean): TextEdit => ({ start, end: first, text: gap(isBelow) });
      const close = (isBelow: boolean): TextEdit => ({ start: last, end, text: gap(isBelow) });
      const report = (choice: string, way: string, at: number, rewrites: (way: string) => CodeChange[]): void =>
        use({ choice, way, start: at, end: at + quote.length, rewrites });
      if (words.endsWith("\\")) return;
      // A quote mark at the end of the text would run into the closing quotes.
      const canTouch = words.at(-1) !== quote[0];

      if (!words.includes("\n")) {
        const way = opensBelow ? "next-line" : closesBelow ? "closing-below" : "same-line";
        report("short-docstring-layout", way, start - quote.length, (wanted) => {
          if (wanted !== "same-line") return oneChange(open(wanted === "next-line"), close(true));
          return oneChange(open(false), { ...close(false), text: canTouch ? "" : " " });
        });
        return;
      }
      if (!NO_SUMMARY.test(words)) {
        report("docstring-opening", opensBelow ? "next-line" : "same-line", start - quote.length, (wanted) =>
          oneChange(open(wanted === "next-line")),
        );
      }
      if (canTouch) {
        report("docstring-closing", closesBelow ? "own-line" : "same-line", end, (wanted) =>
          oneChange(close(wanted === "own-line")),
        );
      }
    },
  }),
};
