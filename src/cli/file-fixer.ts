import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { decode } from "../files/decode.js";
import { encodeLike } from "../files/encode.js";
import { languageOfCode } from "../gate/check-code.js";
import { fixCode } from "../gate/fix-code.js";
import type { RuleSet } from "../gate/rule.js";
import { groupBy } from "../group-by.js";
import type { Project } from "../languages/project.js";
import { writeAtomically } from "../node/write.js";
import { plural, printable } from "../terminal-text.js";
import { note } from "./terminal.js";
import { unifiedDiff } from "./unified-diff.js";

/** A file, or the code on stdin, as it was read. */
export interface Input {
  filename: string | undefined;
  isStdin: boolean;
  bytes: Uint8Array;
  code: string;
}

/** Carries out `check --fix` or `check --diff`, one input at a time. */
export class FileFixer {
  /** By real path, since a link and its target are one file, and a second patch for it would not apply. */
  readonly #changed = new Set<string>();

  constructor(private readonly mode: "fix" | "diff") {}

  /** Whether a diff was printed. */
  get hasDiff(): boolean {
    return this.mode === "diff" && this.#changed.size > 0;
  }

  /** Returns the code with its fixes. `ruleSet` is missing for a file that is not to be checked. */
  async fix(
    { filename, isStdin, bytes, code }: Input,
    ruleSet: RuleSet | undefined,
    project: Project,
  ): Promise<string> {
    const name = filename ?? "<stdin>";
    const language = languageOfCode({ filename });
    const result =
      ruleSet && language ? await fixCode(code, language, ruleSet, filename, project) : { code, fixed: [] };
    const fixedBytes = result.fixed.length > 0 ? encodeLike(bytes, result.code, name) : bytes;
    if (this.mode === "fix" && isStdin) process.stdout.write(fixedBytes);
    if (result.fixed.length === 0) return code;

    const path = isStdin ? (filename ?? "stdin") : realpathSync(name);
    if (this.mode === "fix" && !isStdin) await writeAtomically(path, Buffer.from(fixedBytes));
    if (this.mode === "diff" && !this.#changed.has(path)) printDiff(path, bytes, fixedBytes);
    this.#changed.add(path);
    const counts = [...groupBy(result.fixed, ({ rule }) => rule)].map(([rule, list]) => `${list.length} ${rule}`);
    const verb = this.mode === "fix" ? "Fixed" : "Would fix";
    note(`${verb} ${plural(result.fixed.length, "violation")} in ${name}: ${counts.join(", ")}.`);
    return result.code;
  }
}

/** A program gets the exact bytes. A person gets text, with no control character that could act on the terminal. */
function printDiff(path: string, before: Uint8Array, after: Uint8Array): void {
  const name = relative(process.cwd(), path).replaceAll(sep, "/");
  if (!process.stdout.isTTY) {
    process.stdout.write(unifiedDiff(name, before, after));
    return;
  }
  const readable = (bytes: Uint8Array): Buffer => Buffer.from(decode(bytes, name).replace(/\r\n?/g, "\n"));
  process.stdout.write(printable(unifiedDiff(name, readable(before), readable(after)).toString()));
}
