declare const assets: {
  /** The names in each of Node's built-in modules, parted by spaces. */
  nodeNames(): Readonly<Record<string, string>>;
  /** A built-in module of the Node that is running, if it has one by that name and is able to give it. */
  runningBuiltin(name: string): object | undefined;
  /** The text of each built-in file, by its name. */
  shelf(folder: "rules" | "schemas"): Readonly<Record<string, string>>;
  /** The value of a built-in file such as `rules/no-eval.yaml`, if the build has parsed it. */
  asJson(path: string): string | undefined;
  /** A `PackedModel`. */
  model(language: string): unknown;
  /** The token ids of each word that a built-in rule or the style bias names, by encoding. */
  tokenIds(): Record<"o200k" | "cl100k", Record<string, number[]>>;
  /** The names of each module of Python's standard library, parted by spaces. */
  pythonIndex(): Readonly<Record<string, string>>;
};
export = assets;
