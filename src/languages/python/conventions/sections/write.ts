import { type Entry, isResult, type Role, type Sections } from "./read.js";

type Paragraph = readonly string[];

const ROLES: readonly Role[] = ["param", "return", "yield", "raise"];
const TYPE_FIELDS: Readonly<Record<Role, string>> = { param: "type", return: "rtype", yield: "ytype", raise: "" };
const TITLES = { param: "Parameters", return: "Returns", yield: "Yields", raise: "Raises" } as const;

/** By the name of each way. NumPy's last section, and Epytext's last field, would take in any text below it. */
const WRITERS: Readonly<Record<string, (sections: Sections) => Paragraph[]>> = {
  sphinx: ({ entries, text, titled }) => [
    fields(entries, ":", { param: "param", return: "returns", yield: "yields", raise: "raises" }),
    text,
    ...titled.map(({ title, lines }) => [`${title}:`, "", ...indent(lines)]),
  ],
  epytext: ({ entries, text, titled }) => [
    text,
    ...titled.map(({ title, lines }) => [`${title}:`, "", ...indent(lines)]),
    fields(entries, "@", { param: "param", return: "return", yield: "yield", raise: "raise" }),
  ],
  google: ({ entries, text, titled }) => [
    ...byRole(entries, (role, own) => [
      `${role === "param" ? "Args" : TITLES[role]}:`,
      ...indent(own.flatMap(googleItem)),
    ]),
    text,
    ...titled.map(({ title, lines }) => [`${title}:`, ...indent(lines)]),
  ],
  numpy: (sections) => underlined(sections, (title) => [title, "-".repeat(title.length)]),
  underlined: (sections) => underlined(sections, (title) => [title, "=".repeat(title.length), ""]),
};

/** Writes the sections in one docstring style, as lines that are not yet indented to their place. */
export function writeSections(sections: Sections, way: string): string[] {
  const paragraphs = WRITERS[way]?.(sections).filter(({ length }) => length > 0) ?? [];
  return paragraphs.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `    ${line}`);
}

function hanging(label: string, [first = "", ...rest]: readonly string[]): string[] {
  return [`${label} ${first}`.trim(), ...indent(rest)];
}

function byRole(entries: readonly Entry[], write: (role: Role, own: Entry[]) => Paragraph): Paragraph[] {
  return ROLES.map((role) => {
    const own = entries.filter((entry) => entry.role === role);
    return own.length > 0 ? write(role, own) : [];
  });
}

function fields(entries: readonly Entry[], mark: string, titles: Readonly<Record<Role, string>>): Paragraph {
  return entries.flatMap(({ role, name, type, description }) => {
    const label = (title: string): string => `${mark}${title}${name && ` ${name}`}:`;
    const isOnlyType = isResult(role) && type !== "" && description.length === 0;
    return [
      ...(isOnlyType ? [] : hanging(label(titles[role]), description)),
      ...(type ? hanging(label(TYPE_FIELDS[role]), [type]) : []),
    ];
  });
}

function googleItem({ role, name, type, description }: Entry): string[] {
  if (!isResult(role)) return hanging(type ? `${name} (${type}):` : `${name}:`, description);
  return type ? hanging(`${type}:`, description) : description;
}

function underlined({ entries, text, titled }: Sections, heading: (title: string) => string[]): Paragraph[] {
  const item = ({ name, type, description }: Entry): string[] =>
    name || type ? [[name, type].filter(Boolean).join(" : "), ...indent(description)] : description;
  return [
    text,
    ...byRole(entries, (role, own) => [...heading(TITLES[role]), ...own.flatMap(item)]),
    ...titled.map(({ title, lines }) => [...heading(title.replace(/^(?:Example|Note|Warning)$/, "$&s")), ...lines]),
  ];
}
