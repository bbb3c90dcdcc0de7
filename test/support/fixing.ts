import { checkCode } from "../../src/gate/check-code.js";
import { Policy } from "../../src/gate/config/policy.js";
import { fixCode } from "../../src/gate/fix-code.js";
import { fixesFor } from "../../src/gate/fixes.js";
import { Inspection } from "../../src/gate/inspection.js";
import { applyCodeChanges, overlap } from "../../src/languages/apply-changes.js";
import { languageOfFile } from "../../src/languages/index.js";
import { splitLines } from "../../src/languages/source.js";
import { nodeHost } from "../../src/node/host.js";

const policy = await Policy.load(nodeHost, "strict", ".");
const strict = policy.rulesFor(undefined, "none");
const only = (ids) => ({ ...strict, rules: strict.rules.filter(({ id }) => ids.includes(id)) });

/** Applies every fix that these rules offer, once and with no second check, so that a wrong fix shows. */
export async function fixOnce(code, ids, filename = "app.py", options = {}) {
  const [language, ruleSet] = [languageOfFile(filename), only(ids)];
  const inspection = new Inspection(language, ruleSet, { filename, wholeFile: true, log: undefined, ...options });
  inspection.read(splitLines(code));
  const { violations } = await inspection.end();
  const fixes = fixesFor({ code, filename, violations }, language, ruleSet.rules);
  const changes = fixes.map(({ change }) => change);
  const overlaps = changes.some((one, index) => changes.slice(0, index).some((other) => overlap(one, other)));
  return { violations, fixes, overlaps, code: applyCodeChanges(code, changes, language.editing) };
}

/** Does what `check --fix` does. */
export const fixAll = (code, ids, filename = "app.py") => fixCode(code, languageOfFile(filename), only(ids), filename);

export const rulesBrokenBy = async (code, filename = "app.py") =>
  (await checkCode(code, policy, { filename, scope: false })).violations.map(({ rule }) => rule);
