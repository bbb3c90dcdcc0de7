import type { File, Identifier, JSXIdentifier, Node } from "@babel/types";
import type { Span } from "../../source.js";
import { nameOf } from "../shapes.js";
import { declaredNames } from "./declared-names.js";
import { type Binding, Scope } from "./scope.js";

/** One use of a name. */
export interface Reference extends Span {
  name: string;
  scope: Scope;
  use: "read" | "write" | "type";
}

/** What a whole script declares and uses. */
export interface Analysis {
  references: readonly Reference[];
  /** Every scope. The first is the top level. */
  scopes: readonly Scope[];
  /** The names that the code tests with `typeof`, or takes for properties of the global object. */
  presumed: ReadonlySet<string>;
  hasModuleSyntax: boolean;
}

const analyses = new WeakMap<File, Analysis | undefined>();

/** Walks the tree once, however many rules ask. It gives nothing for code that is nested too deeply to walk. */
export function analyse(file: File): Analysis | undefined {
  if (!analyses.has(file)) {
    try {
      analyses.set(file, new ScopeWalk(file));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      analyses.set(file, undefined);
    }
  }
  return analyses.get(file);
}

const GLOBAL_OBJECTS: ReadonlySet<unknown> = new Set(["window", "globalThis", "global", "self"]);
/** A name in one of these fields is no variable, unless it is computed. */
const NAMING_FIELDS: ReadonlySet<string> = new Set(["key", "property", "label", "meta", "exported", "qualifier"]);
/** These methods send a function to a browser, where it sees the page's names. */
const RUNS_IN_PAGE = /^(?:evaluate(?:Handle|OnNewDocument)?|\$\$?eval|waitForFunction|addInitScript|executeScript)$/;
const FLOW_SYNTAX = /^(?:Declare|Interface|Opaque|Enum|Type(?!Cast)|ClassImplements)/;

class ScopeWalk implements Analysis {
  readonly references: Reference[] = [];
  readonly scopes: Scope[] = [];
  readonly presumed = new Set<string>();
  hasModuleSyntax = false;
  /** The blocks of one namespace or enum see each other's members, so they share a scope. */
  readonly #merged = new Map<Scope, Map<string, Scope>>();

  constructor({ program }: File) {
    this.#children(program, this.#open(undefined));
  }

  #open(parent: Scope | undefined, holdsVars = false): Scope {
    const scope = new Scope(parent, holdsVars);
    this.scopes.push(scope);
    return scope;
  }

  #openMerged(name: string, parent: Scope): Scope {
    const siblings = this.#merged.get(parent) ?? new Map<string, Scope>();
    const scope = siblings.get(name) ?? this.#open(parent, true);
    this.#merged.set(parent, siblings.set(name, scope));
    parent.bind(name, "variable");
    return scope;
  }

  #refer({ name, start }: Identifier | JSXIdentifier, scope: Scope, use: Reference["use"]): void {
    this.references.push({ name, scope, use, start: start as number, end: (start as number) + name.length });
  }

  /** Visits every child but those in the fields that the caller has dealt with. */
  #children(node: Node, scope: Scope, done?: string, alsoDone?: string): void {
    for (const key in node) {
      const value = Reflect.get(node, key);
      if (typeof value !== "object" || value === null || key === done || key === alsoDone) continue;
      if (Array.isArray(value)) {
        for (const item of value) if (item?.type) this.#visit(item, scope);
      } else if (value.type && (!NAMING_FIELDS.has(key) || Reflect.get(node, "computed"))) this.#visit(value, scope);
    }
  }

  #visit(node: Node, scope: Scope): void {
    if (this.#use(node, scope) || this.#declaration(node, scope) || this.#typeSyntax(node, scope)) return;
    if (!FLOW_SYNTAX.test(node.type)) this.#children(node, scope);
  }

  /** Returns whether the node is one that reads or writes names. */
  #use(node: Node, scope: Scope): boolean {
    switch (node.type) {
      case "Identifier":
        // In the type `typeof this`, the parser gives `this` as an identifier.
        if (node.name !== "this") this.#refer(node, scope, "read");
        return true;
      case "LogicalExpression":
        // Bundlers list a module's exports behind `0 &&`, where they are never read.
        return node.operator === "&&" && node.left.type === "NumericLiteral" && node.left.value === 0;
      case "CallExpression": {
        if (node.callee.type === "Identifier" || !RUNS_IN_PAGE.test(nameOf(node.callee) ?? "")) return false;
        const page = this.#open(scope);
        page.isOpen = true;
        this.#visit(node.callee, scope);
        this.#children(node, page, "callee");
        return true;
      }
      case "MemberExpression":
      case "OptionalMemberExpression":
        if (isGlobalObject(node.object)) this.presumed.add(nameOf(node) ?? "");
        this.#visit(node.object, scope);
        if (node.computed) this.#visit(node.property, scope);
        return true;
      case "UnaryExpression":
        if (node.operator === "typeof" && node.argument.type === "Identifier") this.presumed.add(node.argument.name);
        else this.#visit(node.argument, scope);
        return true;
      case "BinaryExpression":
        if (node.operator === "in" && isGlobalObject(node.right)) this.presumed.add(nameOf(node.left) ?? "");
        if (node.left.type !== "PrivateName") this.#visit(node.left, scope);
        this.#visit(node.right, scope);
        return true;
      case "AssignmentExpression":
        this.#target(node.left, scope, (name) => this.#refer(name, scope, "write"));
        this.#visit(node.right, scope);
        return true;
      case "UpdateExpression":
        this.#target(node.argument, scope, (name) => this.#refer(name, scope, "write"));
        return true;
      case "JSXOpeningElement": {
        let root = node.name;
        while (root.type === "JSXMemberExpression") root = root.object;
        const isVariable = root === node.name ? /^[A-Z][\w$]*$/ : /^(?!this$)/;
        if (root.type === "JSXIdentifier" && isVariable.test(root.name)) this.#refer(root, scope, "read");
        this.#children(node, scope, "name");
        return true;
      }
      case "ExportNamedDeclaration":
      case "ExportAllDeclaration":
      case "ExportDefaultDeclaration":
      case "TSExportAssignment":
        this.hasModuleSyntax ||= !scope.parent;
        if (!Reflect.get(node, "source")) this.#children(node, scope);
        return true;
      default:
        return false;
    }
  }

  /** Returns whether the node is one that declares names or opens a scope. */
  #declaration(node: Node, scope: Scope): boolean {
    switch (node.type) {
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          const owner = node.kind === "var" ? scope.hoistsTo : scope;
          const binding = node.kind === "var" || node.kind === "let" ? "variable" : "const";
          this.#target(id, scope, ({ name }) => owner.bind(name, binding));
          if (init) this.#visit(init, scope);
        }
        return true;
      case "ImportDeclaration":
      case "TSImportEqualsDeclaration":
        this.hasModuleSyntax ||= !scope.parent;
        for (const name of declaredNames(node)) scope.bind(name, "import");
        return true;
      case "FunctionDeclaration":
      case "TSDeclareFunction":
        if (node.id) scope.bind(node.id.name, "variable");
        // Outside strict mode, a function that is declared in a block can be called after it.
        if (node.id) scope.hoistsTo.bind(node.id.name, "type");
        this.#function(node, "params", scope);
        return true;
      case "FunctionExpression":
      case "ArrowFunctionExpression":
      case "ObjectMethod":
      case "ClassMethod":
      case "ClassPrivateMethod":
      case "TSDeclareMethod":
        this.#function(node, "params", scope);
        return true;
      case "ClassDeclaration":
      case "ClassExpression": {
        const inner = this.#open(scope);
        if (node.id) (node.type === "ClassDeclaration" ? scope : inner).bind(node.id.name, "variable");
        this.#children(node, inner, "id");
        return true;
      }
      case "CatchClause": {
        const inner = this.#open(scope);
        if (node.param) this.#bindAll(node.param, inner, "variable");
        this.#visit(node.body, inner);
        return true;
      }
      case "ForInStatement":
      case "ForOfStatement": {
        const inner = this.#open(scope);
        this.#target(node.left, inner, (name) => this.#refer(name, inner, "write"));
        this.#visit(node.right, scope);
        this.#visit(node.body, inner);
        return true;
      }
      case "BlockStatement":
      case "ForStatement":
      case "SwitchStatement":
      case "StaticBlock":
      case "WithStatement": {
        const inner = this.#open(scope, node.type === "StaticBlock");
        inner.isOpen = node.type === "WithStatement";
        this.#children(node, inner);
        return true;
      }
      default:
        return false;
    }
  }

  /** Returns whether the node is TypeScript's own, and has been dealt with. */
  #typeSyntax(node: Node, scope: Scope): boolean {
    switch (node.type) {
      case "TSTypeReference":
      case "TSExpressionWithTypeArguments": {
        // A name with dots may start at a namespace that any installed package declares, such as `Express`.
        const name = node.type === "TSTypeReference" ? node.typeName : node.expression;
        if (name.type === "Identifier" && name.name !== "const") this.#refer(name, scope, "type");
        if (node.typeParameters) this.#visit(node.typeParameters, scope);
        return true;
      }
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
        scope.bind(node.id.name, "type");
        this.#children(node, this.#open(scope), "id");
        return true;
      case "TSTypeParameter":
        scope.bind(node.name, "type");
        return false;
      case "TSMappedType":
      case "TSConditionalType":
        this.#children(node, this.#open(scope, true));
        return true;
      case "TSInferType":
        // It may stand in a function type, and is seen in the branches of the conditional type around that.
        for (let around: Scope | undefined = scope; around?.parent; around = around.parent)
          around.bind(node.typeParameter.name, "type");
        return false;
      case "TSFunctionType":
      case "TSConstructorType":
      case "TSMethodSignature":
      case "TSCallSignatureDeclaration":
      case "TSConstructSignatureDeclaration":
      case "TSIndexSignature":
        this.#function(node, "parameters", scope);
        return true;
      case "TSEnumDeclaration": {
        const inner = this.#openMerged(node.id.name, scope);
        for (const member of node.members) {
          inner.bind(nameOf(member.id) ?? "", "variable");
          if (member.initializer) this.#visit(member.initializer, inner);
        }
        return true;
      }
      case "TSModuleDeclaration": {
        const isGlobal = node.kind === "global";
        const inner = isGlobal ? (this.scopes[0] as Scope) : this.#openMerged(nameOf(node.id) ?? "", scope);
        // `declare module "name"` adds to another module, and sees that module's names.
        if (node.id.type === "StringLiteral") inner.isOpen = true;
        if (node.body) this.#visit(node.body, inner);
        return true;
      }
      case "TSQualifiedName":
      case "TSNamespaceExportDeclaration":
        return true;
      default:
        return false;
    }
  }

  #function(node: Node, field: "params" | "parameters", scope: Scope): void {
    const inner = this.#open(scope, true);
    if (node.type === "FunctionExpression" && node.id) inner.bind(node.id.name, "variable");
    for (const parameter of Reflect.get(node, field)) this.#bindAll(parameter, inner, "variable");
    this.#children(node, inner, field, "id");
  }

  #bindAll(pattern: Node, scope: Scope, binding: Binding): void {
    this.#target(pattern, scope, ({ name }) => scope.bind(name, binding));
  }

  /** Gives `onName` each name that a pattern declares or assigns to, and visits the rest of it. */
  #target(node: Node, scope: Scope, onName: (name: Identifier) => void): void {
    const within = (field: string): void => {
      for (const part of [Reflect.get(node, field)].flat()) if (part) this.#target(part, scope, onName);
      this.#children(node, scope, field);
    };
    if (node.type === "Identifier") {
      onName(node);
      this.#children(node, scope, "loc");
      return;
    }
    const field = TARGET_FIELDS[node.type];
    if (field) within(field);
    else this.#visit(node, scope);
  }
}

/** The field that leads from a pattern, or from a cast, towards the names in it. */
const TARGET_FIELDS: Partial<Record<Node["type"], string>> = {
  ObjectPattern: "properties",
  ObjectProperty: "value",
  ArrayPattern: "elements",
  AssignmentPattern: "left",
  RestElement: "argument",
  TSParameterProperty: "parameter",
  TSAsExpression: "expression",
  TSSatisfiesExpression: "expression",
  TSNonNullExpression: "expression",
  TSTypeAssertion: "expression",
};

function isGlobalObject(node: Node): boolean {
  if (node.type === "TSAsExpression") return isGlobalObject(node.expression);
  return node.type === "Identifier" && GLOBAL_OBJECTS.has(node.name);
}
