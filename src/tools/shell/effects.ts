import { withLf } from "../changes.js";
import { UNKNOWN_VALUE } from "../escapes.js";
import { parsePatch } from "../patches.js";
import { isSourcePath } from "../signs-of-code.js";
import { asFragments, editOf, type ToolCode, unread } from "../tool-code.js";
import { joinTexts, type ShellText } from "./words.js";

interface WrittenFile {
  /** It is missing if the text came from a program whose output is not known. */
  content: ShellText | undefined;
  /** The content goes after what the file held before the commands. */
  appended: boolean;
  part: ToolCode | undefined;
}

/** Collects the code that a call's commands write and run. */
export class Effects {
  readonly #parts = new Set<ToolCode>();
  readonly #files = new Map<string, WrittenFile>();
  /** The working folder, which is empty for the project's own. */
  folder = "";
  /** The command that is being read, which is quoted for whatever in it cannot be read. */
  command = "";
  /** It is false while reading a script that is itself only partly known. */
  exact = true;

  get parts(): ToolCode[] {
    return [...this.#parts];
  }

  add(part: ToolCode, exact = true): ToolCode {
    const added = exact && this.exact ? part : asFragments(part);
    this.#parts.add(added);
    return added;
  }

  resolve(path: string): string {
    const relative = path.replace(/^(?:\.\/)+|^\.$/, "");
    return /^[/~]/.test(path) || this.folder === "" ? relative : `${this.folder.replace(/\/$/, "")}/${relative}`;
  }

  /** What the commands so far have put into a file, if that is all of it. */
  read(path: string): ShellText | undefined {
    const file = this.#files.get(this.resolve(path));
    return file?.appended ? undefined : file?.content;
  }

  /** A file that is built up by several appends is judged once, as the last of them leaves it. */
  write(name: string, text: ShellText | undefined, append: boolean): void {
    if (name.startsWith("/dev/")) return;
    const path = this.resolve(name);
    const earlier = append ? this.#files.get(path) : undefined;
    const goesOn = earlier?.content && text;
    if (goesOn && earlier.part) this.#parts.delete(earlier.part);
    const content = goesOn ? joinTexts([earlier.content as ShellText, text]) : text;
    const appended = goesOn ? earlier.appended : append;
    this.#files.set(path, { content, appended, part: this.#partFor(path, content, appended) });
  }

  run(label: string, { text, exact }: ShellText): void {
    this.add({ kind: "whole", path: undefined, label, code: text }, exact);
  }

  /** `target` is the file that the command names, for a patch that names none or another. */
  patch(patch: ShellText | undefined, target?: string): void {
    const files = patch ? parsePatch(patch.text, target) : [];
    if (files.length === 0 && !patch?.text.includes("*** Delete File")) this.cannotRead();
    for (const file of files) {
      const [path, from] = [target ?? file.path, target ?? file.from].map((name) => name && this.resolve(name));
      if (path) this.#files.delete(path);
      this.add({ ...file, path, from, kind: "edit", label: "" }, patch?.exact);
    }
  }

  /** Records that the command may write or run code that is not known. `name` is the file that it changes. */
  cannotRead(name?: string): void {
    const path = name && this.resolve(name);
    if (path) this.#files.delete(path);
    this.add(unread(this.command, path));
  }

  #partFor(path: string, content: ShellText | undefined, appended: boolean): ToolCode | undefined {
    const hasUnknownName = path.endsWith(UNKNOWN_VALUE) && content !== undefined;
    if (!isSourcePath(path) && !hasUnknownName && !content?.text.startsWith("#!")) return undefined;
    if (!content || hasUnknownName) return this.add(unread(this.command, path));
    const code = withLf(content.text);
    const part: ToolCode = appended
      ? editOf(path, "", { kind: "append", old: "", new: code })
      : { kind: "whole", path, label: "", code };
    return this.add(part, content.exact);
  }
}
