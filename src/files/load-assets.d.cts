declare const assets: {
  /** The text of each built-in file, by its name. */
  shelf(folder: "rules" | "schemas"): Readonly<Record<string, string>>;
  model(language: string): unknown;
};
export = assets;
