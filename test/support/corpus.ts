import { seededRandom } from "./streams.js";

const NOUNS = ["order", "user", "item", "record", "ticket", "parcel"];
const WORK = [
  "VALUE = load(NAME)",
  "VALUE = NAME.size + 1",
  "check(NAME, strict=True)",
  "VALUE = {key: NAME}",
  "NAME.close()",
];

/** Guard clauses and comprehensions, or nested ifs and append loops. Nothing else differs. */
export function writeFunction(style, random = () => 0) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const name = `zq_${pick(NOUNS)}s`;
  const work = () => pick(WORK).replace("VALUE", pick(NOUNS)).replace("NAME", name);
  const head = `def find_${pick(NOUNS)}(${name}, limit):\n    ${work()}\n`;
  if (style === "flat") {
    return `${head}    if ${name} is None:\n        return []\n    if not limit:\n        return []\n    ${work()}\n    return [x.id for x in ${name} if x.tag == "zq_literal"]\n`;
  }
  return `${head}    if ${name} is not None:\n        if limit:\n            ${work()}\n            found = []\n            for x in ${name}:\n                if x.tag == "zq_literal":\n                    found.append(x.id)\n            return found\n    return []\n`;
}

export function corpus(style, folder = style, files = 20, functions = 5) {
  const random = seededRandom(7);
  const file = () => Array.from({ length: functions }, () => writeFunction(style, random)).join("\n\n");
  return Object.fromEntries(Array.from({ length: files }, (_, n) => [`${folder}/zq_module_${n}.py`, file()]));
}
