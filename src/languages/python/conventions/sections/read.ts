import { indentationOf } from "../../../source.js";

export type Role = "param" | "return" | "yield" | "raise";

/** One parameter, result or exception. An exception's class is its `name`. */
export interface Entry {
  role: Role;
  name: string;
  type: string;
  description: string[];
}

/** What a docstring holds from its first section on, in no particular markup. Lines have no margin. */
export interface Sections {
  entries: Entry[];
  /** Text that belongs to no section. */
  text: string[];
  /** Sections of free text, such as examples. */
  titled: { title: string; lines: string[] }[];
}

const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["param", /^(?:param(?:eter)?s?|arg(?:ument)?s?|type)$/i],
  ["return", /^(?:returns?|rtype|returntype)$/i],
  ["yield", /^(?:yields?|ytype)$/i],
  ["raise", /^(?:raises?|throws)$/i],
];
const FIELD = /^[:@](\w+)(?: +([^:]+?))? *:(?: +(.*))?$/;
const COLON_HEADING =
  /^(?:(Args|Arguments|Parameters|Params|Examples?|Notes?|Warnings?|See Also|References|Attributes|Keyword Arg\w+):|(Returns?|Yields?|Raises?|Throws):(?: +(.*))?)$/;
/** These list names too, and have no field of their own in every markup. */
const UNMATCHED_TITLE = /^(?:Attributes|Methods|Keyword|Other Param)/;
const TYPE = String.raw`[\w.]+(?:\[.*\])?(?:(?: ?\| ?| or | of )[\w.]+(?:\[.*\])?)*`;
const IS_TYPE = new RegExp(`^${TYPE}$`);
const TYPED_RESULT = new RegExp(`^(?:- )?(${TYPE}):(?: +(.*))?$`);
const GOOGLE_ITEM = /^(?:[-*] )?(\*{0,2}[\w.]+)(?: ?\((.+?)\))?(?: ?:| --?)(?: +(.*))?$/;
const NUMPY_ITEM = /^(\*{0,2}[\w.]+)(?: ?:(?: +(.*))?)?$/;
/** Real docstrings have shorter lines, and the patterns above are slow on much longer ones. */
const LONGEST_LINE = 400;

interface Heading {
  markup: "field" | "colon" | "underline";
  title: string;
  /** What a field names between its title and its colon. */
  argument: string;
  /** The text after the colon. */
  inline: string;
}

function headingAt(lines: readonly string[], index: number): Heading | undefined {
  const line = lines[index] ?? "";
  if (/^[A-Z][A-Za-z ]+$/.test(line) && /^(?:-{3,}|={3,})$/.test(lines[index + 1] ?? ""))
    return { markup: "underline", title: line, argument: "", inline: "" };
  const field = FIELD.exec(line);
  if (field) return { markup: "field", title: field[1] ?? "", argument: field[2] ?? "", inline: field[3] ?? "" };
  const colon = COLON_HEADING.exec(line);
  return colon
    ? { markup: "colon", title: colon[1] ?? colon[2] ?? "", argument: "", inline: colon[3] ?? "" }
    : undefined;
}

/** The indexes of the lines that start a section or a field. What a doctest prints starts none. */
export function headingsIn(lines: readonly string[]): number[] {
  let isInDoctest = false;
  return lines.flatMap((line, index) => {
    isInDoctest = line.startsWith(">>>") || (isInDoctest && line !== "");
    return !isInDoctest && line.length <= LONGEST_LINE && headingAt(lines, index) ? [index] : [];
  });
}

/** Takes lines that start with a heading. Gives nothing unless it is sure what each of them belongs to. */
export function readSections(lines: readonly string[]): Sections | undefined {
  if (lines.some(({ length }) => length > LONGEST_LINE)) return undefined;
  const sections: Sections = { entries: [], text: [], titled: [] };
  const starts = headingsIn(lines);
  for (const [place, start] of starts.entries()) {
    const heading = headingAt(lines, start) as Heading;
    const { markup, title } = heading;
    const below = lines.slice(start + (markup === "underline" ? 2 : 1), starts[place + 1]);
    const role = ROLES.find(([, titles]) => titles.test(title))?.[0];
    if (!role) {
      if (markup === "field" || UNMATCHED_TITLE.test(title)) return undefined;
      sections.titled.push({ title, lines: dedent(below) });
      continue;
    }
    const length = bodyLength(heading, below);
    const body = dedent(below.slice(0, length));
    const entries = READERS[markup](role, body, heading);
    if (!entries?.every((entry) => add(entry, sections.entries))) return undefined;
    const after = trimBlankLines(below.slice(length));
    const text = sections.titled.at(-1)?.lines ?? sections.text;
    if (after.length > 0) text.push(...(text.length > 0 ? [""] : []), ...after);
  }
  return sections;
}

/** Small models often leave a section's body unindented. It then ends at a blank line or a doctest. */
function bodyLength({ markup, inline }: Heading, below: readonly string[]): number {
  const isUnindented = (line: string): boolean => /^\S/.test(line);
  const isFlush = markup === "colon" && !inline && isUnindented(below[0] ?? "");
  const end = below.findIndex((line, index) => {
    if (line.startsWith(">>>")) return true;
    if (markup === "underline") return false;
    // An unindented line right below a description is taken to continue it.
    return isFlush ? line === "" : isUnindented(line) && (below[index - 1] === "" || !/^[a-z]/.test(line));
  });
  return end < 0 ? below.length : end;
}

/** A field gives a type and a description apart, so the second one completes the entry of the first. */
function add(entry: Entry, entries: Entry[]): boolean {
  const same = entries.find(({ role, name }) => role === entry.role && name === entry.name && role !== "raise");
  if (!same) return entries.push(entry) > 0;
  if ((same.type && entry.type) || (same.description.length > 0 && entry.description.length > 0)) return false;
  same.type ||= entry.type;
  same.description.push(...entry.description);
  return true;
}

const READERS: Record<Heading["markup"], (role: Role, body: string[], heading: Heading) => Entry[] | undefined> = {
  field(role, body, { title, argument, inline }) {
    const [, type = "", name = ""] = /^(?:(.+) )?(\*{0,2}[\w.]+)$/.exec(argument) ?? [];
    const isSound = isResult(role) ? argument === "" : name !== "" && (role === "param" || type === "");
    const description = trimBlankLines([inline, ...body]);
    if (!isSound) return undefined;
    if (!title.endsWith("type")) return [{ role, name, type, description }];
    return type || description.includes("")
      ? undefined
      : [{ role, name, type: description.join(" "), description: [] }];
  },

  colon(role, body, { inline }) {
    const lines = trimBlankLines([inline, ...body]);
    if (isResult(role)) {
      if (lines.length === 0) return undefined;
      const [first = "", ...rest] = lines;
      // Several lines of this form list the parts of a result, and none of them gives its type.
      const [, type = "", text = first] =
        (!rest.some((line) => TYPED_RESULT.test(line)) && TYPED_RESULT.exec(first)) || [];
      return [
        { role, name: "", type, description: trimBlankLines([type && text === first ? "" : text, ...dedent(rest)]) },
      ];
    }
    return readItems(lines, (head, rest) => {
      const [, name, type = "", text = ""] = GOOGLE_ITEM.exec(head) ?? [];
      if (!name || !isNameFor(role, name) || (type && role === "raise")) return undefined;
      return { role, name, type, description: trimBlankLines([text, ...rest]) };
    });
  },

  underline(role, body) {
    if (isResult(role) && body.length > 0 && body.every((line) => /^\S/.test(line)) && !/ : |^\S+$/.test(body[0] ?? ""))
      return [{ role, name: "", type: "", description: body }];
    const entries = readItems(body, (head, description) => {
      const [, name, type = ""] = NUMPY_ITEM.exec(head) ?? [];
      if (!isResult(role))
        return name && isNameFor(role, name) && !(type && role === "raise")
          ? { role, name, type, description }
          : undefined;
      if (IS_TYPE.test(head)) return { role, name: "", type: head, description };
      if (!name || !type) return undefined;
      // Only NumPy can name a result, so the name joins the description.
      const [first, ...rest] = description;
      return { role, name: "", type, description: [first ? `${name} -- ${first}` : name, ...rest] };
    });
    return isResult(role) && entries?.length !== 1 ? undefined : entries;
  },
};

export function isResult(role: Role): boolean {
  return role === "return" || role === "yield";
}

/** A capitalized word, as in "Note: ...", is prose and no parameter. */
function isNameFor(role: Role, name: string): boolean {
  return role === "raise" ? /[A-Z]/.test(name) : !/^[A-Z][a-z]{2,}$/.test(name);
}

/** Each unindented line starts an item, and the indented lines below it go on with that item. */
function readItems(lines: string[], read: (head: string, rest: string[]) => Entry | undefined): Entry[] | undefined {
  const starts = lines.flatMap((line, index) => (/^\S/.test(line) ? [index] : []));
  const entries = starts.map((start, place) =>
    read(lines[start] ?? "", dedent(lines.slice(start + 1, starts[place + 1]))),
  );
  return starts[0] === 0 && entries.every((entry) => entry !== undefined) ? entries : undefined;
}

function trimBlankLines(lines: readonly string[]): string[] {
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}

function dedent(lines: readonly string[]): string[] {
  const margin = lines.reduce((least, line) => (line ? Math.min(least, indentationOf(line).length) : least), Infinity);
  return trimBlankLines(lines).map((line) => line.slice(margin));
}
