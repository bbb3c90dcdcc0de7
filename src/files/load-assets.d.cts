declare const assets: {
  /** The text of each built-in file, by its name. */
  shelf(folder: "rules" | "schemas"): Readonly<Record<string, string>>;
  model(language: string): unknown;
  /** The names of each module of Python's standard library, parted by spaces. */
  pythonIndex(): Readonly<Record<string, string>>;
};
export = assets;
