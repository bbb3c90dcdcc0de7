import type { Language } from "../languages/language.js";

/** Tells whether the code so far ends inside a string. It reads the code only when it is asked. */
export class OpenString {
  readonly #follow: (lines: readonly string[]) => boolean;
  readonly #unseen: string[] = [];

  constructor(private readonly language: Language | undefined) {
    this.#follow = language?.followStrings?.() ?? followTemplates();
  }

  get isOpen(): boolean {
    return this.#follow(this.#unseen.splice(0));
  }

  add(line: string): void {
    if (this.language) this.#unseen.push(line);
  }
}

/** For a language that does not follow its own strings, only a template in backticks is taken to span lines. */
function followTemplates(): (lines: readonly string[]) => boolean {
  let isOpen = false;
  return (lines) => {
    for (const line of lines) {
      const code = line.replace(/\\./g, "");
      const ticks = (isOpen ? code : code.replace(/^\s*\/?\*.*|`[^`]*`|"[^"]*"|'[^']*'|\/\/.*/g, "")).split("`");
      if (ticks.length % 2 === 0) isOpen = !isOpen;
    }
    return isOpen;
  };
}
