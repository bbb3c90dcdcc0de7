import type { Node } from "@babel/types";
import type { Source } from "../../source.js";
import { CHECKS, OPT_OUT, REMEMBERS } from "../../unsafe/names.js";
import { concat, either, elementOf, GIVEN, HARMLESS, isOpaque, UNKNOWN, type Value } from "../../unsafe/value.js";
import { declaredNames } from "../scope/declared-names.js";
import { isFunction, isJump, nameOf, objectOf } from "../shapes.js";
import type { Observer, Placed, ScriptStatement } from "../syntax/statement.js";
import { type Call, Evaluator, isCall, moduleName, pathOf, unwrapped } from "./evaluate.js";

const LOOPS_OVER = /^(?:forEach|map|flatMap|filter|some|every|find)$/;

/**
 * Looks at an argument, a property or an assignment, with the variables as they are before it. A call is judged at its
 * arguments, because it may end only after a callback's body has been released.
 */
export type Examiner = (placed: Placed, values: Evaluator, statement: ScriptStatement | undefined) => void;

const followers = new WeakMap<Source, Follower>();

/** The facts about one piece of code share one follower, so only the first of them has anything to observe. */
export function followValues(source: Source, examine: Examiner): Observer {
  const shared = followers.get(source);
  const follower = shared ?? new Follower(source);
  follower.examiners.push(examine);
  followers.set(source, follower);
  return shared ? {} : follower;
}

/** The call whose first argument a node is. */
export function callStartedBy({ node, parent, key }: Placed): Call | undefined {
  return key === "arguments" && isCall(parent) && parent.arguments[0] === node ? parent : undefined;
}

/** Keeps the variables up to date as the nodes go by. */
class Follower implements Observer {
  readonly examiners: Examiner[] = [];
  readonly #values = new Evaluator();
  #statement: ScriptStatement | undefined;
  /** A header whose body opens once its own nodes have been seen. */
  #header: ScriptStatement | undefined;
  /** The call whose callee was seen last, which is the one that a callback that starts now belongs to. */
  #call: Node | undefined;

  constructor(private readonly source: Source) {}

  statement(statement: ScriptStatement): void {
    this.#openBody();
    this.#statement = statement;
    this.#header = statement.opens && statement;
  }

  close({ last }: ScriptStatement): void {
    this.#openBody();
    this.#values.variables.close(last !== undefined && isJump(last.node));
  }

  visit(placed: Placed): void {
    const { node, parent, key } = placed;
    const values = this.#values;
    const { variables } = values;
    if (isShortArrow(node)) variables.close();
    if (key === "arguments" || node.type === "ObjectProperty" || node.type === "AssignmentExpression")
      for (const examine of this.examiners) examine(placed, values, this.#statement);

    if (key === "callee") this.#call = parent;
    else if (key === "params" && isShortArrow(parent) && Reflect.get(parent, "params")[0] === node)
      this.#openFunction(parent, "");
    if (isChoice(node) && values.choices > 0) values.choices--;
    if ((key === "test" || key === "left") && isChoice(parent)) values.choices++;

    if (node.type === "VariableDeclarator") this.#bind(node.id, node.init, true);
    else if (node.type === "AssignmentExpression") {
      if (node.operator === "=") this.#bind(node.left, node.right, false);
      else if (node.operator === "+=") this.#add(node.left, [node.right], concat);
    } else if (node.type === "CallExpression") {
      const [name, receiver] = [nameOf(node.callee) ?? "", objectOf(node.callee)];
      if (receiver && (name === "push" || name === "unshift")) this.#add(receiver, node.arguments, either);
      else if (CHECKS.test(name) && !/passw/i.test(name) && !REMEMBERS.test(nameOf(receiver) ?? ""))
        for (const tested of node.arguments) variables.check(pathOf(withoutCaseChange(tested)) ?? "");
    } else if (node.type === "BinaryExpression" && node.operator === "in") variables.check(pathOf(node.left) ?? "");
    else if (parent.type === "TSImportEqualsDeclaration" && node.type === "TSExternalModuleReference") {
      variables.set(parent.id.name, { value: HARMLESS, origin: moduleName(node.expression.value) });
    } else if (parent.type === "ImportDeclaration" && key === "specifiers") {
      const member = node.type === "ImportSpecifier" ? `.${nameOf(node.imported)}` : "";
      const origin = moduleName(parent.source.value) + member;
      variables.set(nameOf(Reflect.get(node, "local")) ?? "", { value: HARMLESS, origin });
    }
  }

  #openBody(): void {
    const header = this.#header;
    if (!header?.opens) return;
    this.#header = undefined;
    const { node, key } = header.opens;
    const values = this.#values;
    const { variables } = values;
    if (isFunction(node)) {
      const holder = header.node.type === "VariableDeclaration" ? header.node.declarations[0]?.id : undefined;
      const name = nameOf(Reflect.get(node, "id") ?? Reflect.get(node, "key") ?? holder) ?? "";
      if (node.type === "FunctionDeclaration") variables.set(name, { value: HARMLESS }, true);
      this.#openFunction(node, name);
      return;
    }
    variables.open(key === "alternate" || node.type === "TryStatement" ? "sequel" : "branch");
    if (
      node.type === "IfStatement" &&
      [header, header.continues].some((one) => one && OPT_OUT.test(this.source.slice(one)))
    )
      variables.noteOptOut();
    if (node.type === "ForOfStatement" || node.type === "ForInStatement") {
      const value = elementOf(values.valueOf(node.right));
      for (const name of declaredNames(node.left)) variables.set(name, { value }, true);
    }
  }

  #openFunction(node: Node, name: string): void {
    const values = this.#values;
    const call = this.#call;
    const callee = call && isCall(call) && call.arguments[0] === node ? call.callee : undefined;
    const list = callee && LOOPS_OVER.test(nameOf(callee) ?? "") ? objectOf(callee) : undefined;
    const element = list && elementOf(values.valueOf(list));
    values.variables.open("function", name);
    for (const [index, parameter] of (Reflect.get(node, "params") as Node[]).entries()) {
      const whole = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
      const given = element ? (index === 0 ? element : HARMLESS) : whole.type === "Identifier" ? GIVEN : UNKNOWN;
      const isNumber = parameter.type === "AssignmentPattern" && parameter.right.type === "NumericLiteral";
      const value =
        isNumber || isHarmlessType(Reflect.get(whole, "typeAnnotation"))
          ? HARMLESS
          : hasNamedType(whole) && given === GIVEN
            ? UNKNOWN
            : given;
      for (const bound of declaredNames(parameter)) values.variables.set(bound, { value }, true);
    }
  }

  #add(target: Node, added: readonly Node[], combine: (values: Value[]) => Value): void {
    const values = this.#values;
    const name = pathOf(target);
    if (name) values.variables.set(name, { value: combine([target, ...added].map((node) => values.valueOf(node))) });
  }

  #bind(target: Node, source: Node | null | undefined, isLocal: boolean): void {
    const values = this.#values;
    const { variables } = values;
    const path = pathOf(target);
    if (!source || isHarmlessType(Reflect.get(target, "typeAnnotation"))) {
      for (const name of declaredNames(target)) variables.set(name, { value: [] }, isLocal);
    } else if (path) {
      variables.set(path, { value: values.valueOf(source), origin: values.originOf(source) }, isLocal);
    } else if (target.type === "ObjectPattern") {
      const origin = values.originOf(source);
      for (const property of target.properties) {
        const key = (property.type === "ObjectProperty" && nameOf(property.key)) || "";
        const variable = { value: values.propertyValue(source, key), origin: origin && `${origin}.${key}` };
        for (const name of declaredNames(property)) variables.set(name, variable, isLocal);
      }
    } else {
      const whole = values.valueOf(source);
      for (const name of declaredNames(target))
        variables.set(name, { value: isOpaque(whole) ? elementOf(whole) : HARMLESS }, isLocal);
    }
  }
}

function withoutCaseChange(wrapped: Node): Node {
  const node = unwrapped(wrapped);
  const isChange = isCall(node) && /^(?:to(?:Lower|Upper)Case|trim)$/.test(nameOf(node.callee) ?? "");
  const receiver = isChange ? objectOf(node.callee) : undefined;
  return receiver ? withoutCaseChange(receiver) : node;
}

function isChoice(node: Node): boolean {
  return node.type === "ConditionalExpression" || (node.type === "LogicalExpression" && node.operator === "&&");
}

/** An arrow function with parameters and no braces. No header announces it. */
function isShortArrow(node: Node): boolean {
  return node.type === "ArrowFunctionExpression" && node.body.type !== "BlockStatement" && node.params.length > 0;
}

/** A type with a name may be an enumeration or a union of literals. */
function hasNamedType(parameter: Node): boolean {
  return Reflect.get(parameter, "typeAnnotation")?.typeAnnotation?.type === "TSTypeReference";
}

/** Whether a type allows no text but what the code spells out. */
function isHarmlessType(type: Node | null | undefined): boolean {
  if (type?.type === "TSTypeAnnotation" || type?.type === "TSTypeOperator")
    return Reflect.get(type, "operator") === "keyof" || isHarmlessType(type.typeAnnotation);
  if (type?.type === "TSTypeLiteral") return type.members.every((member) => isHarmlessType(member.typeAnnotation));
  if (type?.type === "TSArrayType") return isHarmlessType(type.elementType);
  if (type?.type === "TSUnionType") return type.types.every(isHarmlessType);
  return /^TS(?:(?:Number|Boolean|BigInt|Undefined|Null)Keyword|LiteralType)$/.test(type?.type ?? "");
}
