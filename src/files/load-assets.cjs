// The build replaces this file with one that holds the same assets as modules, so that a bundler takes them along.
const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");

const read = (...parts) => readFileSync(join(__dirname, "../..", ...parts), "utf8");

module.exports = {
  nodeNames: () => JSON.parse(read("dist", "node-names.json")),
  runningBuiltin: (name) => globalThis.process?.getBuiltinModule?.(name),
  shelf: (folder) =>
    Object.fromEntries(
      readdirSync(join(__dirname, "../..", folder))
        .filter((name) => name.endsWith(".yaml"))
        .map((name) => [name, read(folder, name)]),
    ),
  asJson: () => undefined,
  model: (language) => JSON.parse(read("dist", "models", `${language}.json`)),
  tokenIds: () => JSON.parse(read("dist", "token-ids.json")),
  pythonIndex: () => JSON.parse(read("dist", "python-index.json")),
};
