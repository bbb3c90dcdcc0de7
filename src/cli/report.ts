import manifest from "../../package.json" with { type: "json" };
import { formatAnnotations } from "../gate/formats/github.js";
import { formatSummary, formatViolations } from "../gate/formats/text.js";
import type { Verdict } from "../gate/verdict.js";
import { jsonLine } from "../terminal-text.js";
import { folderWith } from "./nearest-folder.js";
import { inRepository } from "./repository-path.js";
import { toSarif } from "./sarif.js";
import { colorsFor, EXIT, type ExitCode } from "./terminal.js";

export type Format = "text" | "json" | "sarif" | "github";

/** Prints verdicts as they come. Text goes to stderr, like a traceback; what is for programs goes to stdout. */
export class Report {
  readonly #verdicts: Verdict[] = [];
  readonly #colors = colorsFor(process.stderr);
  /** The root of the repository around the working folder. Only the formats for code hosts need it. */
  readonly #root: string | undefined;

  constructor(private readonly format: Format) {
    if (format === "github" || format === "sarif") this.#root = folderWith([".git"], process.cwd());
  }

  add(verdict: Verdict): void {
    // Only SARIF needs the violations again.
    this.#verdicts.push(this.format === "sarif" ? verdict : { ...verdict, violations: [] });
    if (this.format === "json") process.stdout.write(jsonLine(verdict));
    if (verdict.violations.length === 0) return;
    if (this.format === "text") process.stderr.write(formatViolations(verdict, this.#colors));
    if (this.format === "github") process.stdout.write(formatAnnotations(inRepository(verdict, this.#root)));
  }

  end(): ExitCode {
    if (this.format === "sarif") {
      const verdicts = this.#verdicts.map((verdict) => inRepository(verdict, this.#root));
      process.stdout.write(jsonLine(toSarif(verdicts, manifest.version)));
    } else if (this.format !== "json")
      process.stderr.write(formatSummary(this.#verdicts, this.#colors.red("Result: BLOCKED")));
    return this.#verdicts.some(({ status }) => status === "rejected") ? EXIT.blocked : EXIT.passed;
  }
}
