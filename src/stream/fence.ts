import { indentationOf } from "../languages/source.js";

export interface Fence {
  /** The run of backticks or tildes. */
  marker: string;
  /** Where the block starts in its line: 0, unless prose comes first. */
  column: number;
  /** How many `>` each line carries. */
  quotes: number;
  /** The columns before the marker, after the last `>`. */
  indent: number;
  /** The language as written; empty if there is none. */
  label: string;
  filename: string | undefined;
}

const CONTAINERS = String.raw`^(?:[ \t>]|[-*+][ \t]|\d{1,9}[.)][ \t]){0,64}`;
const OPENING = new RegExp(`(${CONTAINERS})(?:(\`{3,})([^\`]*)|(~{3,})(?!~)(.*))$`, "s");
const MAY_OPEN = new RegExp(`${CONTAINERS}(?:(?:[-*+]|\\d{1,9}[.)]?|\`{1,2}|~{1,2})?$|\`{3}|~{3})`);
/** CommonMark has no fence after prose on the same line, but models write one. */
const AFTER_PROSE = /(?<!`)(`{3,8})([A-Za-z][\w+#-]{0,19}) ?$/;
const MAY_FOLLOW_PROSE = /`{1,8}$|`{3,8}[\w+#-]{1,20} ?$/;
/** More than the longest match of those two. */
export const FENCE_TAIL = 32;

export function openingFence(line: string): Fence | undefined {
  if (!line.includes("```") && !line.includes("~~~")) return undefined;
  const match = OPENING.exec(line);
  if (match) {
    const prefix = match[1] ?? "";
    const inner = prefix.slice(prefix.lastIndexOf(">") + 1);
    const quotes = prefix.split(">").length - 1;
    const indent = widthOf(quotes > 0 ? inner.replace(/^ /, "") : inner);
    return { marker: match[2] ?? match[4] ?? "", column: 0, quotes, indent, ...readInfo(match[3] ?? match[5] ?? "") };
  }
  const [whole, marker = "", label = ""] = AFTER_PROSE.exec(line.slice(-FENCE_TAIL)) ?? [];
  const column = line.length - (whole?.length ?? 0);
  if (!whole || line.indexOf("```") < column) return undefined;
  return { marker, column, quotes: 0, indent: widthOf(indentationOf(line)), label, filename: undefined };
}

/** Whether a line that begins like this could still be an opening fence. */
export function mayOpenFence(start: string): boolean {
  return MAY_OPEN.test(start);
}

/** How many characters at the end of some prose could still become an opening fence. */
export function possibleFenceLength(tail: string): number {
  return tail.includes("`") ? (MAY_FOLLOW_PROSE.exec(tail)?.[0].length ?? 0) : 0;
}

export function widthOf(prefix: string): number {
  let width = 0;
  for (let index = 0; index < prefix.length; index++) width = prefix[index] === "\t" ? (width | 3) + 1 : width + 1;
  return width;
}

const NO_LANGUAGE = /^(?:code|code-cell|code-block|tool_code)$/;
const LONGEST_INFO = 500;
const NAMED_FILE = /\b(?:title|file|filename|name|path)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))/;
const FILE = /^[^\s=.][^\s=]*\.[A-Za-z]\w*$|^\.\.?\/\S+$/;

/** Understands `py`, `{.py}`, `py title="a.py"`, `py:a.py`, `py a.py` and `a.py`. */
function readInfo(written: string): Pick<Fence, "label" | "filename"> {
  const info = written.slice(0, LONGEST_INFO);
  const named = NAMED_FILE.exec(info);
  const rest = named ? info.replace(named[0], "") : info;
  const words = rest
    .split(/[\s:,{}()[\]"']+/)
    .filter((word) => word !== "" && !word.includes("=") && !/^[\d-]+$/.test(word));
  const filename = [named?.[1] ?? named?.[2] ?? named?.[3], ...words].find(
    (word) => word && FILE.test(word.replaceAll(" ", "_")),
  );
  const label = words.find((word) => word !== filename && !NO_LANGUAGE.test(word)) ?? "";
  return { label: label.replace(/^\.|^lang(?:uage)?-/, ""), filename };
}

export const DIFF_LABEL = /^(?:u?diff|patch)(?:$|[-_])/i;
