// What models really write, on both sides of the rules that go by words.
import { expect, test } from "vitest";
import { guide, rulesOf } from "./support/streams.js";

const KEY = '"q7Zp2Lx9Vb4Nw8Rt1Ky6"';
const blocking = async (code, filename) => {
  const verdict = await guide.check(code, { filename });
  return rulesOf({ ...verdict, violations: verdict.violations.filter(({ severity }) => severity === "block") });
};

test.each([
  ["a.py", "# ... unchanged code ..."],
  ["a.py", "# ... existing validation ..."],
  ["a.py", "# ... code from before ..."],
  ["a.py", "# Same as before"],
  ["a.py", "# The rest of the code remains exactly the same"],
  ["a.py", "# Other methods (get, put, delete) remain the same"],
  ["a.py", "def f(): pass  # body unchanged, omitted for brevity"],
  ["a.ts", "// ... keep existing code (state and handlers)"],
  ["a.tsx", "const page = <main>\n  {/* ... */}\n</main>;"],
  ["a.tsx", "const page = <main>{/* Rest of your JSX */}</main>;"],
  ["a.tsx", "const page = <main>\n  // ... existing code ...\n</main>;"],
])("elided in %s: %j", async (filename, code) => {
  expect(await blocking(code, filename)).toEqual(["no-elided-code"]);
});

test.each([
  ["a.py", `key = os.getenv("API_KEY", default=${KEY})`],
  ["a.py", `api_key: str = Field(default=${KEY})`],
  ["a.py", `OPENAI_KEY = ${KEY}`],
  ["a.py", `DB_PASS = ${KEY}`],
  ["a.py", 'url = "redis://:h8Fq2Zr7Lp0Xw3Nd@db:6379"'],
  ["a.py", 'url = "/search?api_key=h8Fq2Zr7Lp0Xw3Nd&q=1"'],
  ["a.ts", `const API_KEY = ${KEY} as const;`],
  ["a.tsx", `const map = <Atlas apiKey={${KEY}} />;`],
])("a secret in %s: %j", async (filename, code) => {
  expect(await blocking(code, filename)).toEqual(["no-secrets"]);
});

test.each([
  ["a.py", "dp[i] = dp[i - 1]  # stays the same"],
  ["a.py", "body = f.read()  # the rest of the file"],
  ["a.py", "# Same logic as above, but for columns\nrun()"],
  ["a.py", "# Other fields are unchanged by this update\nrun()"],
  ["a.ts", "// ...rest holds the remaining props\nrun();"],
  ["a.py", `PUBLIC_KEY = ${KEY}`],
  ["a.py", 'usdc_token = "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48"'],
  ["a.py", 'name = "sk-learn-model-v2-2024-final"'],
  ["a.py", "x = Field(default=1)\ny = f(default='a long enough text')"],
])("innocent in %s: %j", async (filename, code) => {
  expect(await blocking(code, filename)).toEqual([]);
});
