import type { Language } from "../../languages/language.js";
import type { ReviewedCode } from "./reviewed-code.js";

/** The names that an answer's code blocks have defined so far. A usage example may rely on the block before it. */
export class DefinedNames {
  readonly #byLanguage = new Map<string, Set<string>>();

  constructor(blocks: readonly ReviewedCode[] = []) {
    for (const block of blocks) this.add(block);
  }

  add({ report, names }: ReviewedCode): void {
    const known = this.#byLanguage.get(report.language) ?? new Set();
    for (const name of names) known.add(name);
    this.#byLanguage.set(report.language, known);
  }

  /** Returns nothing if the answer has had no block in this language yet. */
  in(language: Language): ReadonlySet<string> | undefined {
    return this.#byLanguage.get(language.name);
  }
}
