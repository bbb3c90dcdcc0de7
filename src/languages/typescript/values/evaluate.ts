import type { CallExpression, NewExpression, Node, OptionalCallExpression } from "@babel/types";
import { MAKES_SAFE, named } from "../../unsafe/names.js";
import {
  concat,
  either,
  elementOf,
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
import { declaredNames } from "../scope/declared-names.js";
import { nameOf, objectOf } from "../shapes.js";

export type Call = CallExpression | OptionalCallExpression | NewExpression;

const REQUEST_DATA = /^(?:body|query|params|headers|cookies|files?|url|nextUrl|payload|json|text|formData|param)$/;
const HARMLESS_CALL =
  /^(?:Number|BigInt|Boolean|Date|parseInt|parseFloat|toFixed|toISOString|getTime|now|randomUUID|uuid(?:v4)?|indexOf|tmpdir|mkdtemp(?:Sync)?|cwd|fileURLToPath|digest)$/;
const HARMLESS_NAME = /^(?:__dirname|__filename|undefined|Math|Date|process|import)$/;
const KEEPS_RECEIVER = /^(?:trim(?:Start|End)?|to(?:Lower|Upper)Case|toString|normalize|filter|slice|sort|flat)$/;
const LONGEST_ORIGIN = 120;

export const isCall = (node: Node): node is Call =>
  node.type === "CallExpression" || node.type === "OptionalCallExpression" || node.type === "NewExpression";

export const moduleName = (specifier: string): string => specifier.replace(/^node:/, "");

/** The expression inside any casts, `!` and `await`. */
export function unwrapped(node: Node): Node {
  if (node.type === "AwaitExpression") return unwrapped(node.argument);
  return /^TS(?:As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/.test(node.type)
    ? unwrapped(Reflect.get(node, "expression"))
    : node;
}

/** `a.b.c` for a chain of properties on a name or on `this`. */
export function pathOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  const [object, name] = [objectOf(node), nameOf(node)];
  const path = object && name && pathOf(object);
  return path ? `${path}.${name}` : undefined;
}

/** The value that an object literal gives a property. */
export function propertyOf(object: Node | undefined, name: string): Node | undefined {
  if (object?.type !== "ObjectExpression") return undefined;
  const property = object.properties.find((one) => one.type === "ObjectProperty" && nameOf(one.key) === name);
  return property?.type === "ObjectProperty" ? property.value : undefined;
}

/** Says what expressions hold, from the variables that have been assigned so far. */
export class Evaluator {
  readonly variables = new Variables();
  /** How many `?:` and `&&` decide whether the node being read is evaluated. */
  choices = 0;
  #steps = 0;

  valueOf(node: Node): Value {
    this.#steps = 0;
    return this.#value(node);
  }

  /** What an expression stands for, through imports and variables. A name that nothing binds stands for itself. */
  originOf(wrapped: Node): string {
    const node = unwrapped(wrapped);
    if (node.type === "Identifier") {
      const variable = this.variables.get(node.name);
      return variable ? (variable.origin ?? "") : node.name;
    }
    if (node.type === "ImportExpression" && node.source.type === "StringLiteral") return moduleName(node.source.value);
    if (isCall(node)) {
      const [first] = node.arguments;
      const name = node.callee.type === "Import" ? "require" : nameOf(node.callee);
      if (name === "require" && first?.type === "StringLiteral") return moduleName(first.value);
      if (name === "promisify" && first) return this.originOf(first);
    }
    const inner = isCall(node) ? node.callee : objectOf(node);
    const base = inner ? this.originOf(inner) : "";
    if (base === "" || base.length > LONGEST_ORIGIN) return "";
    return isCall(node) ? `${base}()` : `${base}.${nameOf(node) ?? ""}`;
  }

  /** A property of an object, as a destructuring takes it. */
  propertyValue(object: Node, name: string): Value {
    this.#steps = 0;
    return named(name, this.#property(object, name));
  }

  #all(nodes: readonly (Node | null)[]): Value[] {
    return nodes.map((node) => (node ? this.#value(node) : HARMLESS));
  }

  #value(wrapped: Node): Value {
    if (++this.#steps > MOST_STEPS) return HARMLESS;
    const node = unwrapped(wrapped);
    switch (node.type) {
      case "StringLiteral":
        return [node.value];
      case "TemplateLiteral":
        return concat(
          node.quasis.flatMap(({ value }, index) => [
            [value.raw],
            ...this.#all(node.expressions.slice(index, index + 1)),
          ]),
        );
      case "Identifier":
        return named(
          node.name,
          this.variables.get(node.name)?.value ?? (HARMLESS_NAME.test(node.name) ? HARMLESS : GIVEN),
        );
      case "ThisExpression":
        return UNKNOWN;
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const name = nameOf(node);
        if (name === undefined) return elementOf(this.#value(node.object));
        return named(name, this.variables.get(pathOf(node) ?? "")?.value ?? this.#property(node.object, name));
      }
      case "BinaryExpression": {
        const isSum = node.left.type === "NumericLiteral" || node.right.type === "NumericLiteral";
        return node.operator === "+" && !isSum ? concat(this.#all([node.left, node.right])) : HARMLESS;
      }
      case "LogicalExpression":
        return either(this.#all(node.operator === "&&" ? [node.right] : [node.left, node.right]));
      case "ConditionalExpression":
        return either(this.#all([node.consequent, node.alternate]));
      case "ArrayExpression":
        return either(this.#all(node.elements));
      case "ObjectExpression": {
        const sql = propertyOf(node, "text") ?? propertyOf(node, "sql");
        return either(this.#all(sql ? [sql] : node.properties));
      }
      case "ObjectProperty":
        return this.#value(node.value);
      case "SpreadElement":
        return this.#value(node.argument);
      default:
        return isCall(node) ? this.#call(node) : HARMLESS;
    }
  }

  #property(object: Node, name: string): Value {
    if (name === "length" || name === "size") return HARMLESS;
    const owner = nameOf(unwrapped(object)) ?? "";
    if (REQUEST_DATA.test(name) && /^(?:req|request|ctx)$/.test(owner)) return REQUEST;
    if (name === "argv" && owner === "process") return GIVEN;
    const whole = this.#value(object);
    // The properties of an object are not told apart, so the one that is asked for may be a constant one.
    return whole.every((text) => isVariable([text])) ? elementOf(whole) : HARMLESS;
  }

  #call(call: Call): Value {
    const name = nameOf(call.callee) ?? "";
    const [first, second] = call.arguments;
    if (HARMLESS_CALL.test(name) || MAKES_SAFE.test(name)) return HARMLESS;
    const origin = this.originOf(call.callee);
    if (origin.startsWith("Math.")) return HARMLESS;
    if (/^path\.\w+$/.test(origin)) return partOf(either(this.#all(call.arguments)));
    if (
      first &&
      /^(?:String|URL|URLSearchParams|Set|decodeURIComponent|Buffer\.from|JSON\.parse|Object\.(?:freeze|values))$/.test(
        origin,
      )
    )
      return this.#value(first);
    if (first && /^Object\.(?:keys|entries)$/.test(origin))
      return isOpaque(this.#value(first)) ? partOf(this.#value(first)) : HARMLESS;
    if (origin === "Array.from" && first) return second ? this.#mapped(UNKNOWN, second) : this.#value(first);
    const receiver = objectOf(call.callee);
    if (!receiver) return UNKNOWN;
    if (name === "fill" && first) return this.#value(first);
    if (REQUEST_DATA.test(name) && has(this.#property(receiver, name), MARK.request)) return REQUEST;

    const value = this.#value(receiver);
    if (KEEPS_RECEIVER.test(name) || name === "repeat") return value;
    if (name === "join") return joined(elementOf(value), first ? this.#value(first) : [","]);
    if (name === "map" && first) return this.#mapped(elementOf(value), first);
    if (name === "concat") return concat([value, ...this.#all(call.arguments)]);
    if (name === "replace" || name === "replaceAll") {
      // Replacing quotes, or by a pattern, is how text is escaped by hand.
      return first?.type === "StringLiteral" && !/['"]/.test(first.value) ? value : HARMLESS;
    }
    if (has(value, MARK.request)) return REQUEST;
    return isOpaque(value) && origin !== "" && !/^[A-Z_]+\./.test(origin) ? UNKNOWN : partOf(value);
  }

  #mapped(element: Value, callback: Node): Value {
    if (nameOf(callback) === "String") return element;
    if (callback.type !== "ArrowFunctionExpression" || callback.body.type === "BlockStatement") return HARMLESS;
    this.variables.open("function");
    for (const [index, parameter] of callback.params.entries())
      for (const name of declaredNames(parameter))
        this.variables.set(name, { value: index === 0 ? element : HARMLESS });
    const value = this.#value(callback.body);
    this.variables.close();
    return value;
  }
}
