// The one test that every runtime runs. It uses nothing but the package and the web's own globals.
import { createGuide } from "guiderail";
import { guideFetch } from "guiderail/fetch";

const rule = (check) => ({ check, error: { message: "It is not allowed." } });
const RULES = {
  "no-todo":
    "check: { type: pattern_exists, pattern: 'TODO\\s*:', expect: absent, location: anywhere }\nerror: { message: Do it. }",
};
const CONFIG = {
  schema: "recommended",
  rule_overrides: { "no-unknown-package": { enabled: false }, "no-unknown-member": { enabled: false } },
};

function same(actual, expected) {
  if (JSON.stringify(actual) !== JSON.stringify(expected))
    throw new Error(`Expected ${JSON.stringify(expected)}, and got ${JSON.stringify(actual)}`);
}

/** The rules that the code breaks, or the kind of error and whether it blames the lack of a system. */
async function outcome(check, code, cwd) {
  try {
    const guide = await createGuide({ config: CONFIG, rules: { own: rule(check) }, cwd });
    return (await guide.check(code)).violations.map(({ rule }) => rule);
  } catch (error) {
    return /browsers and edge runtimes/.test(error.message) ? "needs a system" : error.message;
  }
}

/** `baseURL` is a scripted provider's. `cwd` is a folder with a plugin, where the runtime has files. */
export async function smoke(baseURL, cwd) {
  let attempts;
  const onEvent = (event) => {
    attempts = event.attempts ?? attempts;
  };
  const guide = await createGuide({ config: CONFIG, rules: RULES, repairs: ["retry"], onEvent });
  const fetch = guideFetch(guide, { capabilities: { maxBiasTokens: 10, tokenizer: "o200k" } });
  const response = await fetch(`${baseURL}/chat/completions`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ model: "m", stream: true, messages: [{ role: "user", content: "Parse it." }] }),
  });
  const events = (await response.text()).match(/^data: \{.*/gm).map((line) => JSON.parse(line.slice(6)));
  const text = events.map(({ choices }) => choices[0]?.delta.content ?? "").join("");
  same([text.includes("json.loads(text)"), text.includes("eval(")], [true, false]);
  same(attempts[1].applied.bias, { eval: -100 });

  same((await guide.check("# TODO: write it\n")).violations[0].rule, "no-todo");
  same((await guide.check("eval(text);\n", { language: "ts" })).status, "rejected");
  same((await guide.score("x = 1\n")).transitions.length > 0, true);

  for (const check of [
    { type: "query", query: "(assert_statement) @match" },
    { type: "ruff", select: ["S101"] },
    { type: "custom", plugin: "always.mjs" },
  ])
    same(await outcome(check, "assert True\n", cwd), cwd ? ["own"] : "needs a system");
}
