import type { Source } from "../../source.js";
import { CHECKS, OPT_OUT, REMEMBERS } from "../../unsafe/names.js";
import {
  concat,
  either,
  elementOf,
  GIVEN,
  HARMLESS,
  isOpaque,
  REQUEST,
  UNKNOWN,
  type Value,
} from "../../unsafe/value.js";
import type { FactContext, Observer } from "../facts/fact.js";
import { decoratorNames, dottedName, isJump, lastName } from "../shapes.js";
import { namedParameters } from "../syntax/parameters.js";
import type { PythonStatement } from "../syntax/statement.js";
import { flatten, type Node } from "../syntax/tree.js";
import { Evaluator, positional } from "./evaluate.js";

const HARMLESS_TYPE =
  /^(?:(?:Optional|Annotated|[Ll]ist|Sequence|Iterable|[Ss]et|[Tt]uple)\[)*(?:\w+\.)?(?:int|float|bool|Decimal|UUID|date|datetime|Literal|LiteralString)\b(?!.*\bstr\b)/;
const ROUTE = /^(?:route|get|post|put|patch|delete)$/;
const TESTS_TEXT = /^is(?:digit|decimal|numeric|alnum|alpha|identifier)$/;
const ALWAYS_RUNS = /^(?:Try|With|Else|Finally)$/;

/** Looks at a call or an assignment, with the variables as they are before its statement. */
export type Examiner = (node: Node, values: Evaluator, statement: PythonStatement) => void;

const followers = new WeakMap<Source, Follower>();

/** The facts about one piece of code share one follower, so only the first of them has anything to observe. */
export function followValues(context: FactContext, examine: Examiner): Observer {
  const shared = followers.get(context.source);
  const follower = shared ?? new Follower(context);
  follower.examiners.push(examine);
  if (shared) return {};
  followers.set(context.source, follower);
  const visit = (node: Node, statement: PythonStatement): void => follower.visit(node, statement);
  return { statement: (statement) => follower.reach(statement), visit: { Call: visit, Assign: visit } };
}

/** Keeps the variables up to date as the statements go by. */
class Follower {
  readonly examiners: Examiner[] = [];
  readonly #values: Evaluator;
  readonly #source: Source;
  /** The statement being read, which takes effect when the next one comes. */
  #current: PythonStatement | undefined;

  constructor({ names, source }: FactContext) {
    this.#values = new Evaluator(names, source);
    this.#source = source;
  }

  visit(node: Node, statement: PythonStatement): void {
    this.reach(statement);
    for (const examine of this.examiners) examine(node, this.#values, statement);
  }

  reach(statement: PythonStatement): void {
    const previous = this.#current;
    if (statement === previous) return;
    this.#current = statement;
    const { variables } = this.#values;
    if (previous) {
      if (statement.depth > previous.depth) this.#open(previous);
      else this.#assign(previous.node);
      for (let jumps = isJump(previous); variables.depth > statement.depth; jumps = false) variables.close(jumps);
    }

    for (const part of statement.nodes) {
      if (part.kind === "Walrus") this.#bind(part.child(0), part.child(1));
      else for (const tested of testedBy(part)) variables.check(dottedName(withoutCaseChange(tested)) ?? "");
    }
  }

  #open({ node: header, opener }: PythonStatement): void {
    const values = this.#values;
    const { variables } = values;
    if (header.kind === "Def" || header.kind === "Class") {
      variables.set(header.value, { value: HARMLESS });
      variables.open("function", header.value);
      const isRoute =
        decoratorNames(header).some((name) => ROUTE.test(name)) &&
        /^@\w+\.\w+\(\s*["']\//.test(this.#source.slice(header.child(0)));
      for (const parameter of header.kind === "Def" ? namedParameters(header.find("Parameters") as Node) : [])
        variables.set(parameter.value, { value: this.#parameterValue(parameter, isRoute ? header : undefined) });
      return;
    }
    variables.open(ALWAYS_RUNS.test(header.kind) ? "sequel" : "branch");
    const conditions = [header, opener?.node].filter((one) => one?.kind === "If" || one?.kind === "Elif") as Node[];
    if (conditions.some((condition) => OPT_OUT.test(this.#source.slice(condition)))) variables.noteOptOut();
    if (header.kind === "For") {
      for (const { kind, value } of flatten(header.child(0)))
        if (kind === "Name") variables.set(value, { value: values.loopValue(header, value) });
    } else if (header.kind === "With") {
      for (const item of header.children) if (item.children.length > 1) this.#bind(item.child(1), item.child(0));
    }
  }

  #parameterValue(parameter: Node, route: Node | undefined): Value {
    const annotation = parameter.find("Annotation");
    const type = annotation ? this.#source.slice(annotation) : "";
    if (HARMLESS_TYPE.test(type)) return HARMLESS;
    if (/^(?:self|cls|request)$/.test(parameter.value) || /Depends\(/.test(this.#source.slice(parameter)))
      return UNKNOWN;
    if (!route) return parameter.find("Default")?.child(0).kind === "Number" ? HARMLESS : GIVEN;
    if (new RegExp(`<(?:int|float|uuid):${parameter.value}>`).test(this.#source.slice(route.child(0)))) return HARMLESS;
    // A class may be an enumeration, or a model whose fields are checked.
    return type === "" || /\b(?:str|bytes|dict|UploadFile)\b/.test(type) ? REQUEST : UNKNOWN;
  }

  #assign(node: Node): void {
    if (node.kind === "Assign") {
      for (const target of node.children.slice(0, -1)) this.#bind(target, node.child(-1));
    } else if (node.kind === "AnnotatedAssign" && node.children.length === 3) {
      this.#bind(node.child(0), node.child(2));
    } else if (node.kind === "AugmentedAssign" && node.value === "+=") {
      this.#add(node.child(0), node.child(1), node.child(1).kind === "List" ? either : concat);
    } else if (node.kind === "Expression" && node.child(0).kind === "Call") {
      const call = node.child(0);
      const callee = call.child(0);
      if (
        callee.kind === "Attribute" &&
        /^(?:append|extend|insert|add)$/.test(callee.value) &&
        call.children.length > 1
      )
        this.#add(callee.child(0), call.child(-1), either);
    }
  }

  #add(target: Node, added: Node, combine: (values: Value[]) => Value): void {
    const values = this.#values;
    const name = dottedName(target);
    if (name) values.variables.set(name, { value: combine([values.valueOf(target), values.valueOf(added)]) });
  }

  #bind(target: Node, source: Node): void {
    const values = this.#values;
    const name = dottedName(target);
    if (name) {
      // `None` only stands in for a module that could not be imported.
      if (source.kind === "Constant" && values.isImported(name)) return;
      values.variables.set(name, { value: values.valueOf(source), origin: values.originOf(source) });
    } else if (target.kind === "Tuple" || target.kind === "List") {
      const isPaired = source.kind === "Tuple" && source.children.length === target.children.length;
      for (const [index, part] of target.children.entries()) {
        if (isPaired) this.#bind(part, source.child(index));
        else if (part.kind === "Name") {
          const whole = values.valueOf(source);
          values.variables.set(part.value, { value: isOpaque(whole) ? elementOf(whole) : HARMLESS });
        }
      }
    }
  }
}

function withoutCaseChange(node: Node): Node {
  const isChange =
    node.kind === "Call" && node.child(0).kind === "Attribute" && /^(?:lower|upper|strip)$/.test(node.child(0).value);
  return isChange ? withoutCaseChange(node.child(0).child(0)) : node;
}

const NOTHING: readonly Node[] = [];

/** What an expression tests, as in `sort in COLUMNS`, `text.isdigit()` and `validate(name)`. */
function testedBy(node: Node): readonly Node[] {
  if (node.kind === "Compare") {
    const other = node.child(1);
    const isListed = /^(?:not )?in$/.test(node.value) && !REMEMBERS.test(lastName(other) ?? "");
    return isListed ? [node.child(0)] : NOTHING;
  }
  if (node.kind !== "Call") return NOTHING;
  const callee = node.child(0);
  const name = lastName(callee) ?? "";
  if (callee.kind === "Attribute" && TESTS_TEXT.test(name)) return [callee.child(0)];
  if (name === "isinstance")
    return /^(?:int|float)$/.test(node.child(-1).value) ? positional(node).slice(0, 1) : NOTHING;
  return (CHECKS.test(name) && !/^check_(?:output|call)$|passw/.test(name)) || name === "ip_address"
    ? positional(node)
    : NOTHING;
}
