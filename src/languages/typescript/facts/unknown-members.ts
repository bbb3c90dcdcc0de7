import type { Node, ObjectPattern } from "@babel/types";
import type { RawViolation } from "../../language.js";
import type { Span } from "../../source.js";
import { type Ask, askProject } from "../modules/ask-project.js";
import { Bindings } from "../modules/bindings.js";
import { ImportWatcher } from "../modules/imports.js";
import { DECLARATIONS } from "../modules/module-files.js";
import type { ModuleNames } from "../modules/module-names.js";
import { mayBeOverridden, type Resolution, resolve } from "../modules/resolve.js";
import { isRelative } from "../modules/specifier.js";
import { suggestionFor } from "../modules/suggestion.js";
import { nameOf, objectOf } from "../shapes.js";
import type { Observer, Placed, ScriptStatement } from "../syntax/statement.js";
import { type Fact, spanOf } from "./fact.js";

/** A module as the code holds it. Its files are read only when one of its names is asked for. */
interface Held {
  specifier: string;
  /** How a message names it. */
  label: string;
  names(): ModuleNames | undefined;
  /** Where a package has a default export, `require` may give that in place of the module. */
  mayBeDefault?: boolean;
}

/** Calls that add members to the object which they are given. */
const EXTENDS = /^(?:assign|definePropert(?:y|ies)|promisifyAll|extend|mixin|merge|set)$/;

export const unknownMembers: Fact = (report, _source, options) =>
  new MemberWatcher(report, askProject("unknown_members", options), options.filename ?? "");

class MemberWatcher implements Observer {
  readonly #imports = new ImportWatcher();
  readonly #bindings = new Bindings<Held>();
  readonly #resolutions = new Map<string, Resolution>();
  /** `label name` for each member that the code assigns or tests for, and `label` for a module that it extends. */
  readonly #excused = new Set<string>();
  /** Missing names that were destructured, by their variable. Its first use tells whether the code only tests for it. */
  readonly #untested = new Map<string, RawViolation>();
  #statement: ScriptStatement | undefined;
  /** The newest test for a member of any object, as in `if (stream.setRawMode)`. */
  #lastTest: { choice: Node; name: string | undefined } | undefined;
  readonly #isTyped: boolean;
  /** A declaration file often adds to a package below the line that imports from it. */
  readonly #mayAugment: boolean;

  constructor(
    private readonly report: (raw: RawViolation) => void,
    private readonly ask: Ask,
    filename: string,
  ) {
    this.#isTyped = /\.[cm]?tsx?$/.test(filename);
    this.#mayAugment = DECLARATIONS.test(filename);
  }

  pending(): number | undefined {
    return this.#untested.values().next().value?.start;
  }

  end(): void {
    for (const violation of this.#untested.values()) this.report(violation);
    this.#untested.clear();
  }

  statement(statement: ScriptStatement): void {
    this.#statement = statement;
    this.#imports.statement(statement);
    this.#bindings.statement(statement);
  }

  close(header: ScriptStatement): void {
    this.#imports.close(header);
    this.#bindings.close(header);
  }

  visit(placed: Placed): void {
    const { node, parent, key } = placed;
    const specifier = this.#imports.required(placed);
    if (specifier !== undefined) this.#checkModule(specifier, placed);
    if (!this.#bindings.isEmpty) this.#noteRebinding(placed);
    switch (node.type) {
      case "Identifier": {
        const violation = key === "property" || key === "key" ? undefined : this.#untested.get(node.name);
        if (!violation) break;
        this.#untested.delete(node.name);
        // Names that came with one version are often tested for by just one of them.
        if (isAssignedOrTested(placed)) this.#untested.clear();
        else this.report(violation);
        break;
      }
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        if (parent.type === "ImportDeclaration") this.#import(parent.source.value, node, placed);
        break;
      case "ExportSpecifier":
        if (parent.type === "ExportNamedDeclaration" && parent.source)
          this.#checkName(this.#hold(parent.source.value), nameOf(node.local), placed);
        break;
      case "TSExternalModuleReference":
        if (parent.type === "TSImportEqualsDeclaration")
          this.#bindings.bind(parent.id.name, this.#holdRequired(node.expression.value));
        break;
      case "VariableDeclarator": {
        const held = node.init ? this.#heldBy(node.init) : undefined;
        this.#bindings.hide(
          node.id,
          parent.type === "VariableDeclaration" && parent.kind === "var" ? "hoisted" : "variable",
        );
        if (held && node.id.type === "Identifier" && !node.id.typeAnnotation) this.#bindings.bind(node.id.name, held);
        if (held && node.id.type === "ObjectPattern") this.#destructure(held, node.id, placed);
        break;
      }
      case "MemberExpression":
      case "OptionalMemberExpression":
      case "JSXMemberExpression": {
        const held = this.#heldBy(node.object);
        const name = node.type === "JSXMemberExpression" ? node.property.name : nameOf(node);
        if (key === "test") this.#lastTest = { choice: parent, name };
        if (!held || parent.type === "JSXClosingElement" || this.#isFallback(placed, held, name)) break;
        if (isAssignedOrTested(placed))
          this.#excused.add(name === undefined && key === "left" ? held.label : `${held.label} ${name}`);
        // Bundlers and Electron add their own settings to `process`.
        else if (key === "callee" || !/^(?:node:)?process$/.test(held.specifier)) this.#checkName(held, name, placed);
        break;
      }
      case "TSQualifiedName":
        this.#checkName(this.#heldBy(node.left), node.right.name, placed);
        break;
      case "BinaryExpression": {
        const held = node.operator === "in" ? this.#heldBy(node.right) : undefined;
        if (held) this.#excused.add(`${held.label} ${nameOf(node.left)}`);
        break;
      }
      case "CallExpression": {
        const [first, second] = node.arguments;
        const held = first && this.#heldBy(first);
        if (held && EXTENDS.test(nameOf(node.callee) ?? "")) this.#excused.add(held.label);
        // As in `Object.hasOwn(fs, "glob")`.
        else if (held && second?.type === "StringLiteral") this.#excused.add(`${held.label} ${second.value}`);
        break;
      }
    }
  }

  /** Whether a member is used only where its newer form is missing, as it may be in a version that is not known here. */
  #isFallback({ parent, key }: Placed, held: Held, name: string | undefined): boolean {
    if (parent.type === "LogicalExpression" && key === "right") {
      const [object, first] = [objectOf(parent.left), nameOf(parent.left)];
      return !!object && !!first && this.#heldBy(object) === held && held.names()?.lacks(first) === false;
    }
    const body = this.#statement?.parent?.opens;
    return body?.key === "alternate" && body.node === this.#lastTest?.choice && name === this.#lastTest.name;
  }

  #noteRebinding({ node, parent, key }: Placed): void {
    if (key === "params" || key === "param") this.#bindings.hide(node, "parameter");
    else if (key === "left" && /^(?:AssignmentExpression|For)/.test(parent.type)) this.#bindings.forget(node);
    else if (key === "id" && /^(?:Function|Class|TSEnumDeclaration|TSModule)/.test(parent.type))
      this.#bindings.hide(node, "variable");
  }

  #import(specifier: string, node: Node & { local: { name: string } }, span: Span): void {
    const held = this.#hold(specifier);
    const name = node.type === "ImportSpecifier" ? (nameOf(node.imported) as string) : "default";
    if (node.type === "ImportNamespaceSpecifier") {
      this.#bindings.bind(node.local.name, this.#isTyped ? held : this.#holdRequired(specifier));
    } else if (name !== "default") {
      this.#checkName(held, name, span);
      this.#bindInner(node.local.name, held, name);
    } else {
      this.#checkName(held, name, span);
      if (held.names()?.defaultIs === "module") this.#bindings.bind(node.local.name, held);
    }
  }

  #destructure(held: Held, pattern: ObjectPattern, declarator: Placed): void {
    const shift = declarator.start - (declarator.node.start as number);
    for (const property of pattern.properties) {
      // A member with a default is only tested for.
      if (property.type !== "ObjectProperty" || property.computed || property.value.type === "AssignmentPattern")
        continue;
      const { key, value } = property;
      const name = nameOf(key);
      if (name === undefined || this.#imports.isUnderTry) continue;
      const span = { start: (key.start as number) + shift, end: (key.end as number) + shift };
      const violation = this.#violationFor(held, name, span);
      if (value.type !== "Identifier" || this.#untested.has(value.name)) {
        if (violation) this.report(violation);
      } else if (violation) this.#untested.set(value.name, violation);
      else this.#bindInner(value.name, held, name);
    }
  }

  #bindInner(variable: string, outer: Held, name: string): void {
    const inner = innerOf(outer, name);
    if (inner) this.#bindings.bind(variable, inner);
  }

  /** The module that an expression is, if it is one. */
  #heldBy(node: Node): Held | undefined {
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier":
        return this.#bindings.get(node.name);
      case "MemberExpression": {
        const outer = this.#heldBy(node.object);
        return outer && innerOf(outer, nameOf(node) ?? "");
      }
      case "AwaitExpression":
      case "CallExpression": {
        const call = node.type === "AwaitExpression" ? node.argument : node;
        const isPromise = node.type === "CallExpression" && node.callee.type === "Import";
        const specifier = isPromise ? undefined : this.#imports.loadedBy(call);
        return specifier === undefined ? undefined : this.#holdRequired(specifier);
      }
      default:
        return undefined;
    }
  }

  #hold(specifier: string): Held {
    const names = (): ModuleNames | undefined => {
      const found = this.#resolve(specifier);
      return found && "names" in found ? found.names : undefined;
    };
    return { specifier, label: specifier, names };
  }

  #holdRequired(specifier: string): Held {
    return { ...this.#hold(specifier), mayBeDefault: true };
  }

  #resolve(specifier: string): Resolution {
    if (!this.#resolutions.has(specifier)) {
      const found = this.ask((around) => resolve(specifier, around, this.#isTyped));
      this.#resolutions.set(specifier, found);
    }
    return this.#resolutions.get(specifier);
  }

  #checkModule(specifier: string, span: Span): void {
    const found = this.#resolve(specifier);
    if (!found || "names" in found || !this.#isCertain(specifier)) return;
    const suggestion = suggestionFor(specifier, found.alternatives);
    const problem = `there is no module '${specifier}'`;
    this.report({ ...spanOf(span), values: { name: specifier, problem, suggestion } });
  }

  #checkName(held: Held | undefined, name: string | undefined, span: Span): void {
    const violation = held && name !== undefined ? this.#violationFor(held, name, span) : undefined;
    if (violation) this.report(violation);
  }

  #violationFor(held: Held, name: string, span: Span): RawViolation | undefined {
    if (name in Object.prototype || name === "__esModule") return;
    const { specifier, label } = held;
    const module = held.names();
    if (!module || (name === "default" && module.defaultIs !== "export") || !module.lacks(name)) return;
    if (held.mayBeDefault && module.defaultIs === "unknown" && !module.lacks("default")) return;
    if (this.#excused.has(label) || this.#excused.has(`${label} ${name}`) || !this.#isCertain(specifier)) return;
    const suggestion = suggestionFor(name, module.names());
    return { ...spanOf(span), values: { name, problem: `'${label}' has no '${name}'`, suggestion } };
  }

  #isCertain(specifier: string): boolean {
    if (this.#imports.declares(specifier) || (this.#mayAugment && !isRelative(specifier))) return false;
    return this.ask((around) => !around || !mayBeOverridden(specifier, around)) === true;
  }
}

function innerOf(outer: Held, name: string): Held | undefined {
  const inner = outer.names()?.inner(name);
  return inner && { specifier: outer.specifier, label: `${outer.label}.${name}`, names: () => inner };
}

/** Whether the code gives a member a value, or is ready for it to have none. */
function isAssignedOrTested({ parent, key }: Placed): boolean {
  switch (parent.type) {
    case "AssignmentExpression":
    case "LogicalExpression":
      return key === "left" || (parent.type === "LogicalExpression" && parent.operator === "&&");
    case "UnaryExpression":
      return /^(?:typeof|!|delete)$/.test(parent.operator);
    case "BinaryExpression":
      return [parent.left, parent.right].some((side) => side.type === "NullLiteral" || nameOf(side) === "undefined");
    case "OptionalCallExpression":
    case "OptionalMemberExpression":
      return parent.optional && (key === "callee" || key === "object");
    case "CallExpression":
      return key === "arguments" && /^(?:Boolean|isFunction)$/.test(nameOf(parent.callee) ?? "");
    default:
      return key === "test";
  }
}
