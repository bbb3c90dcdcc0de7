import { decoratorNames } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
import type { Node } from "../syntax/tree.js";
import { type PythonIdiom, under } from "./idiom.js";

export const FUNCTION_IDIOMS: readonly PythonIdiom[] = [
  {
    name: "init-method",
    description: "A class's `__init__`.",
    example: "class C:\n    def __init__(self):\n        pass",
    lookAlike: "class C:\n    def init(self):\n        pass",
    on: ["Def"],
    keyword: "def",
    matches: (node, statement) => node.value === "__init__" && under(statement, "Class") !== undefined,
  },
  {
    name: "property-getter",
    description: "A property.",
    example: "class C:\n    @property\n    def size(self):\n        return 1",
    lookAlike: "class C:\n    def property(self):\n        return 1",
    on: ["Def"],
    matches: (node) => decoratorNames(node).some((name) => name === "property" || name === "cached_property"),
  },
  {
    name: "property-setter",
    description: "A property's setter.",
    example: "class C:\n    @size.setter\n    def size(self, n):\n        pass",
    lookAlike: "class C:\n    def set_size(self, n):\n        pass",
    on: ["Def"],
    matches: (node) => decoratorNames(node).includes("setter"),
  },
  {
    name: "class-method",
    description: "A class method.",
    example: "class C:\n    @classmethod\n    def empty(cls):\n        pass",
    lookAlike: "class C:\n    def empty(cls):\n        pass",
    on: ["Def"],
    matches: (node) => decoratorNames(node).includes("classmethod"),
  },
  {
    name: "static-method",
    description: "A static method.",
    example: "class C:\n    @staticmethod\n    def now():\n        pass",
    lookAlike: "def now():\n    pass",
    on: ["Def"],
    matches: (node) => decoratorNames(node).includes("staticmethod"),
  },
  {
    name: "function-decorator",
    description: "A function that takes one and returns the wrapper it has just defined.",
    example: "def logged(fn):\n    def wrapper():\n        fn()\n    return wrapper",
    lookAlike: "def run(fn):\n    def wrapper():\n        fn()\n    return wrapper()",
    on: ["Return"],
    keyword: "return",
    matches: returnsWrapper,
  },
  {
    name: "function-validator",
    description: "A function named as a test or a check.",
    example: "def is_valid(x):\n    pass",
    lookAlike: "def issue(x):\n    pass",
    on: ["Def"],
    matches: (node) => /^_*(?:is|has|can|validate|check|verify)(?:$|[_A-Z])/.test(node.value),
  },
  {
    name: "function-transformer",
    description: "A function named as a conversion.",
    example: "def to_json(x):\n    pass",
    lookAlike: "def total(x):\n    pass",
    on: ["Def"],
    matches: (node) =>
      /^_*(?:to|as|convert|transform|parse|format|normali[sz]e|seriali[sz]e|encode|decode)(?:$|[_A-Z])/.test(
        node.value,
      ),
  },
  {
    name: "function-factory",
    description: "A function named as a maker of objects.",
    example: "def make_client():\n    pass",
    lookAlike: "def newest():\n    pass",
    on: ["Def"],
    matches: (node) => /^_*(?:create|make|build|new|from)(?:$|[_A-Z])|_factory$/.test(node.value),
  },
  {
    name: "import-statement",
    description: "An import.",
    example: "import os",
    lookAlike: 'os = load("import os")',
    on: ["Import", "ImportFrom"],
  },
  {
    name: "await",
    description: "An `await`.",
    example: "async def f(x):\n    await x",
    lookAlike: "async def f(x):\n    x.wait()",
    on: ["Await"],
  },
];

function returnsWrapper({ children: [value] }: Node, statement: PythonStatement): boolean {
  const wrapper = statement.previous?.node;
  const takes = under(statement, "Def")?.node.find("Parameters")?.children[0];
  return takes !== undefined && wrapper?.kind === "Def" && value?.kind === "Name" && value.value === wrapper.value;
}
