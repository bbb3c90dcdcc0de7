const TAGS = ["think", "thinking"];
/** Text that opens with more white space than this opens with no tag. */
const LONGEST_LEAD = 64;

/**
 * Sets aside a `<think>` section that opens an answer, and a byte-order mark. Anywhere else the tag is ordinary text,
 * so it cannot hide code from the gate.
 */
export class ReasoningFilter {
  /** How many characters have been set aside. */
  length = 0;
  /** Before the answer: the text that may yet be an opening tag. In reasoning: the text that may be the closing one. */
  #tail = "";
  #state: "opening" | "answer" | { closing: string } = "opening";

  /** Returns the part of `chunk`, and of what was held before it, that is answer. */
  feed(chunk: string): string {
    if (this.#state === "answer") return chunk;
    if (this.#state === "opening") return this.#open(this.#tail + chunk);
    const { closing } = this.#state;
    const text = this.#tail + chunk;
    const at = text.indexOf(closing);
    const answer = at < 0 ? "" : text.slice(at + closing.length);
    this.length += chunk.length - answer.length;
    this.#tail = text.slice(-closing.length);
    if (at >= 0) this.#state = "answer";
    return answer;
  }

  end(): string {
    const held = this.#state === "opening" ? this.#tail : "";
    this.#state = "answer";
    return held;
  }

  #open(written: string): string {
    const text = this.length === 0 && written.startsWith("\uFEFF") ? written.slice(1) : written;
    this.length += written.length - text.length;
    const trimmed = text.trimStart();
    const tags = text.length - trimmed.length > LONGEST_LEAD ? [] : TAGS;
    const tag = tags.find((name) => trimmed.startsWith(`<${name}>`));
    if (tag) {
      this.#tail = "";
      this.#state = { closing: `</${tag}>` };
      return this.feed(text);
    }
    this.#tail = text;
    if (tags.some((name) => `<${name}>`.startsWith(trimmed))) return "";
    this.#state = "answer";
    return text;
  }
}
