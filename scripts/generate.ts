// Writes the files that are made from others: the JSON Schemas and the references. --check only compares.
import { existsSync, readFileSync } from "node:fs";
import { writeAtomically } from "../src/node/write.js";
import { cliReference } from "./cli-reference.js";
import { jsonSchemas } from "./json-schemas.js";
import { choiceReference, idiomReference, ruleReference } from "./references.js";

const files = {
  ...jsonSchemas(),
  "docs/cli.md": cliReference(),
  "docs/rule-reference.md": ruleReference(),
  "docs/choice-reference.md": choiceReference(),
  "docs/idiom-reference.md": idiomReference(),
};
for (const [path, content] of Object.entries(files)) {
  if (!process.argv.includes("--check")) {
    await writeAtomically(path, content);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== content) {
    console.error(`${path} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  }
}
