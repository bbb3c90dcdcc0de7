import { printable } from "../../terminal-text.js";
import { isBlocking, type Verdict } from "../verdict.js";

const data = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const property = (text: string): string => data(text).replace(/[:,]/g, encodeURIComponent);

/** GitHub Actions' workflow commands, which put each violation beside its line in a pull request. */
export function formatAnnotations({ file, violations }: Verdict): string {
  return violations
    .map((violation) => {
      const { line, endLine, column, endColumn, rule, message, fix } = violation;
      const place =
        line === endLine ? `line=${line},col=${column},endColumn=${endColumn}` : `line=${line},endLine=${endLine}`;
      const text = data(fix ? `${message}\nFix: ${fix}` : message);
      return `::${isBlocking(violation) ? "error" : "warning"} file=${property(file)},${place},title=${property(rule)}::${text}\n`;
    })
    .join("");
}
