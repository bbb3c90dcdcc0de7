import type { Source } from "../../source.js";
import { MAKES_SAFE, named } from "../../unsafe/names.js";
import {
  concat,
  either,
  elementOf,
  filled,
  GIVEN,
  HARMLESS,
  has,
  isOpaque,
  isVariable,
  joined,
  MARK,
  MOST_STEPS,
  partOf,
  REQUEST,
  UNKNOWN,
  type Value,
} from "../../unsafe/value.js";
import { Variables } from "../../unsafe/variables.js";
import { dottedName, lastName } from "../shapes.js";
import type { Names } from "../syntax/names.js";
import { contentOf, prefixOf } from "../syntax/quoting.js";
import { flatten, type Node } from "../syntax/tree.js";

const REQUEST_DATA =
  /^(?:args|form|values|json|data|body|files|cookies|headers|stream|query|query_params|path_params|query_string|match_info|GET|POST|FILES|COOKIES|META|get_json|get_data|read)$/;
const FETCHES = /^(?:(?:requests|httpx)\.(?:get|post)|urllib\.request\.urlopen|self\.get_(?:query_|body_)?argument)$/;
const HARMLESS_CALL =
  /^(?:int|float|bool|len|round|abs|sum|ord|range|Decimal|UUID|uuid[14]|getpid|getcwd|time|now|utcnow|today|date|strftime|isoformat|hexdigest|getenv|mkdtemp|mkstemp|gettempdir|NamedTemporaryFile|TemporaryDirectory|which|list2cmdline|count|index|randint|Identifier|Literal)$/;
const HARMLESS_NAME = /^(?:sys\.(?:executable|prefix|platform)|os\.(?:environ|devnull|sep|name)|__file__|__name__)$/;
/** Functions and methods whose result holds the text that they are given. */
const KEEPS_ARGUMENT =
  /^(?:str|repr|bytes|bytearray|text|SQL|dedent|cleandoc|list|tuple|set|sorted|reversed|Path|abspath|dirname|basename|realpath|expanduser|(?:urlsafe_)?b64decode|decodebytes|fromhex|unhexlify|decompress|BytesIO|unquote|loads)$/;
const KEEPS_RECEIVER = /^(?:[lr]?strip|lower|upper|encode|decode|copy|values|bindparams|resolve)$/;
const PERCENT_FIELD = /%(?:\((\w+)\))?[-+ #\d.]*([a-z%])/g;
const BRACE_FIELD = /\{\{|\}\}|\{(\w*)([^{}]*)\}/g;
const NUMBER_FORMAT = /:[^{}'"]*[dfx]\}?$/;
const LONGEST_ORIGIN = 120;

export const positional = (call: Node): Node[] =>
  call.children.slice(1).filter(({ kind }) => kind !== "Keyword" && kind !== "DoubleStarred");
export const keyword = (call: Node, name: string): Node | undefined =>
  call.children.find(({ kind, value }) => kind === "Keyword" && value === name)?.child(0);

/** Says what expressions hold, from the variables that have been assigned so far. */
export class Evaluator {
  readonly variables = new Variables();
  #steps = 0;

  constructor(
    private readonly names: Names,
    private readonly source: Source,
  ) {}

  valueOf(node: Node): Value {
    this.#steps = 0;
    return this.#value(node);
  }

  /** What an expression stands for, through imports and variables. A name that nothing binds stands for itself. */
  originOf(node: Node): string {
    if (node.kind === "Name") {
      const variable = this.variables.get(node.value);
      return variable ? (variable.origin ?? "") : (this.names.imports.get(node.value) ?? node.value);
    }
    if (node.kind !== "Attribute" && node.kind !== "Call") return "";
    const base = this.originOf(node.child(0));
    if (base === "" || base.length > LONGEST_ORIGIN) return "";
    return node.kind === "Call" ? `${base}()` : `${base}.${node.value}`;
  }

  isImported(name: string): boolean {
    return this.names.imports.has(name);
  }

  #all(nodes: readonly Node[]): Value[] {
    return nodes.map((node) => this.#value(node));
  }

  #value(node: Node): Value {
    if (++this.#steps > MOST_STEPS) return HARMLESS;
    switch (node.kind) {
      case "String":
        return [contentOf(node.value)];
      case "FString":
        return this.#formatted(node);
      case "Joined":
        return concat(this.#all(node.children));
      case "Name":
        return named(node.value, this.#variable(node));
      case "Attribute":
        return named(node.value, this.#attribute(node));
      case "Subscript":
        return this.#item(node.child(0), node.child(1));
      case "Call":
        return this.#call(node);
      case "Binary":
        return this.#binary(node);
      case "Ternary":
        return either(this.#all([node.child(0), node.child(2)]));
      case "Boolean":
      case "List":
      case "Tuple":
      case "Set":
      case "Dict":
        return either(this.#all(node.children));
      case "Comprehension":
        return this.#value(node.child(0));
      case "Await":
      case "Starred":
      case "DoubleStarred":
      case "Pair":
      case "Walrus":
        return this.#value(node.child(-1));
      default:
        return HARMLESS;
    }
  }

  #variable(name: Node): Value {
    const variable = this.variables.get(name.value);
    if (variable?.value === HARMLESS) return HARMLESS;
    const generator = generatorOf(name);
    if (generator) return this.#loopValue(generator, name.value);
    if (variable) return variable.value;
    return this.isImported(name.value) || HARMLESS_NAME.test(name.value) ? HARMLESS : GIVEN;
  }

  /** What a `for` gives one of its names. */
  loopValue(loop: Node, name: string): Value {
    this.#steps = 0;
    return this.#loopValue(loop, name);
  }

  #loopValue(loop: Node, name: string): Value {
    const [target, iterable] = [loop.child(0), loop.child(1)];
    const isCounted = iterable.kind === "Call" && lastName(iterable) === "enumerate" && iterable.children.length > 1;
    if (isCounted && target.children[0]?.value === name) return HARMLESS;
    const elements = elementOf(this.#value(isCounted ? iterable.child(1) : iterable));
    // Which of a row's values goes to which name is not followed.
    return target.kind === "Name" || isOpaque(elements) ? elements : HARMLESS;
  }

  #attribute(node: Node): Value {
    const object = node.child(0);
    const assigned = this.variables.get(dottedName(node) ?? "");
    if (assigned) return assigned.value;
    if (REQUEST_DATA.test(node.value) && /^(?:request|req)$/.test(lastName(object) ?? "")) return REQUEST;
    const origin = this.originOf(node);
    if (origin === "sys.argv") return GIVEN;
    if (HARMLESS_NAME.test(origin)) return HARMLESS;
    const value = this.#value(object);
    return isOpaque(value) ? partOf(value) : UNKNOWN;
  }

  #item(container: Node, key: Node | undefined): Value {
    const whole = this.#value(container);
    if (key?.kind !== "String") return dottedName(container) === "sys.argv" ? GIVEN : elementOf(whole);
    // The entries of a table are not told apart, so one that is asked for by name may be a constant one.
    const isMixed = whole.some((text) => !isVariable([text])) && whole.length > 1;
    const name = contentOf(key.value).toLowerCase();
    return named(name, isMixed ? HARMLESS : elementOf(whole));
  }

  #formatted(node: Node): Value {
    // A t-string keeps its values apart from its text.
    if (prefixOf(node.value).includes("t")) return HARMLESS;
    return filled([contentOf(node.value)], /\{\{|\}\}|\{\}/g, ([match], index) => {
      const field = match === "{}" ? node.children[index] : undefined;
      return field && (NUMBER_FORMAT.test(this.source.slice(field)) ? HARMLESS : this.#value(field.child(0)));
    });
  }

  #binary(node: Node): Value {
    const [left, right] = [node.child(0), node.child(1)];
    if (node.value === "+")
      return left.kind === "Number" || right.kind === "Number" ? HARMLESS : this.#sum(left, right);
    if (node.value === "*")
      return either(this.#all(node.children.filter(({ kind }) => /^(?:String|List|Tuple)$/.test(kind))));
    if (node.value === "/" && right.kind !== "Number") return partOf(either(this.#all(node.children)));
    if (node.value !== "%") return HARMLESS;
    const template = this.#value(left);
    if (isOpaque(template)) return partOf(template);
    return filled(template, PERCENT_FIELD, ([, key, type], index) => {
      if (type === "%") return undefined;
      const entry = right.children.find((pair) => pair.kind === "Pair" && contentOf(pair.child(0).value) === key);
      const given = key ? entry : right.kind === "Tuple" ? right.children[index] : right;
      return given && /[srab]/.test(type ?? "") ? this.#value(given) : HARMLESS;
    });
  }

  #sum(left: Node, right: Node): Value {
    const values = this.#all([left, right]);
    return left.kind === "List" || right.kind === "List" ? either(values) : concat(values);
  }

  #call(call: Node): Value {
    const callee = call.child(0);
    const name = lastName(callee) ?? "";
    const given = positional(call);
    const [first] = given;
    const origin = this.originOf(callee);
    if (HARMLESS_CALL.test(name) || MAKES_SAFE.test(name) || origin.startsWith("shlex.")) return HARMLESS;
    if (name === "input" || name === "getpass") return GIVEN;
    if (FETCHES.test(origin || (dottedName(callee) ?? ""))) return REQUEST;
    if (/^(?:os\.path\.join|itertools\.product|zip)$/.test(origin)) return partOf(either(this.#all(given)));
    if (first && KEEPS_ARGUMENT.test(name)) return this.#value(first);
    if (name === "map" && first)
      return given[1] && lastName(first) === "str" ? elementOf(this.#value(given[1])) : HARMLESS;
    if (callee.kind !== "Attribute") return UNKNOWN;

    const receiver = callee.child(0);
    if (name === "join" && first) return joined(elementOf(this.#value(first)), this.#value(receiver));
    if (name === "get" && HARMLESS_CALL.test(keyword(call, "type")?.value ?? "")) return HARMLESS;
    if (name === "get" && first) return this.#item(receiver, first);
    if (REQUEST_DATA.test(name)) return this.#attribute(callee);
    const value = this.#value(receiver);
    if (KEEPS_RECEIVER.test(name)) return value;
    if (name === "format" && !isOpaque(value)) return this.#format(value, call);
    if (name === "replace" && given[1]) {
      // Replacing quotes is escaping by hand.
      if (first?.kind !== "String" || /['"]/.test(contentOf(first.value))) return HARMLESS;
      const inserted = this.#value(given[1])[0] ?? "";
      return concat([value.map((text) => text.replace(contentOf(first.value), () => inserted))]);
    }
    if (has(value, MARK.request)) return REQUEST;
    return this.isImported(dottedName(receiver)?.split(".", 1)[0] ?? "") ? UNKNOWN : partOf(value);
  }

  #format(template: Value, call: Node): Value {
    // psycopg composes `SQL("...").format(...)` from quoted parts only.
    if (lastName(call.child(0).child(0)) === "SQL") return HARMLESS;
    const given = positional(call);
    return filled(template, BRACE_FIELD, ([, key, rest], index) => {
      if (key === undefined) return undefined;
      const argument = /^\d*$/.test(key) ? given[key === "" ? index : Number(key)] : keyword(call, key);
      return argument && !NUMBER_FORMAT.test(rest ?? "") ? this.#value(argument) : HARMLESS;
    });
  }
}

/** The `for` of the comprehension around a name that binds it. */
function generatorOf(name: Node): Node | undefined {
  for (let node = name; node.parent; node = node.parent) {
    if (node.parent.kind !== "Comprehension") continue;
    const isElement = node.kind !== "Generator";
    for (const generator of node.parent.children.slice(1)) {
      if (!isElement && generator.start >= node.start) break;
      if (flatten(generator.child(0)).some(({ value }) => value === name.value)) return generator;
    }
  }
  return undefined;
}
