const FORMS = ["letter", "word", "snake_case", "camelCase", "PascalCase", "UPPER_CASE", "Mixed_Case"] as const;
const PRIVATE_FORMS = FORMS.map((form) => `_${form}`);

/** The convention that a name follows, which is all that a style model keeps of it. */
export function namingOf(name: string): string {
  let start = 0;
  while (name.charCodeAt(start) === 95) start++;
  if (start === name.length) return "_";
  if (start === 2 && name.endsWith("__")) return "__dunder__";
  let upper = false;
  let lower = false;
  let underscore = false;
  for (let index = start; index < name.length; index++) {
    const code = name.charCodeAt(index);
    if (code === 95) underscore = true;
    else if (code > 64 && code < 91) upper = true;
    else if (code > 96) lower = true;
  }
  let form: number;
  if (name.length - start === 1) form = 0;
  else if (!upper) form = underscore ? 2 : 1;
  else if (!lower) form = 5;
  else if (underscore) form = 6;
  else form = name.charCodeAt(start) > 96 ? 3 : 4;
  return (start > 0 ? PRIVATE_FORMS : FORMS)[form] as string;
}

const LENGTHS = [
  "1",
  "1",
  "2",
  "3",
  "4-5",
  "4-5",
  ...Array(3).fill("6-8"),
  ...Array(4).fill("9-12"),
  ...Array(6).fill("13-18"),
];

export function lengthOf(name: string): string {
  return LENGTHS[name.length] ?? "19+";
}
