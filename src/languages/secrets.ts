/** Credentials that announce themselves. The first group is the part that is random in a real one. */
const FORMATS: readonly (readonly [kind: string, shape: RegExp])[] = [
  ["an API key", /\bsk-(?:proj-|ant-(?:api\d\d-)?|or-v1-)?([\w-]{20,})/],
  ["an AWS access key", /\b(?:AKIA|ASIA)([A-Z0-9]{16})\b/],
  ["a GitHub token", /\b(?:gh[pousr]_|github_pat_)(\w{30,})/],
  ["a GitLab token", /\bglpat-([\w-]{20,})/],
  ["a Slack token", /\bxox[abprs]-([\w-]{20,})/],
  ["a Google API key", /\bAIza([\w-]{30,})/],
  ["a Stripe key", /\b[rs]k_live_(\w{20,})/],
  ["a Hugging Face token", /\bhf_([A-Za-z0-9]{30,})/],
  ["a private key", /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:\s|\\[nr])+([A-Za-z0-9+/]{40,})/],
];
const ANY_FORMAT = /sk[-_]|rk_|A[KS]IA|gh[pousr]_|github_pat|glpat|xox|AIza|hf_|-----BEGIN|:\/\/|Bearer |=/;
/** In a URL, a header or a connection string. */
const EMBEDDED =
  /:\/\/[^\s:/@]{0,100}:([^\s/@]{1,200})@|\bBearer ([\w.+/=-]+)|[?&;](?:api_?key|access_token|pwd|password)=([^\s&;]{1,200})/i;

const SECRET_NAME =
  /(?:secret|passw(?:or)?d|pwd|token|(?:api|access|private|secret|auth|signing|encryption)[_-]?key|_pass|_key)$/i;
const PUBLIC_NAME =
  /(?:pub(?:lic|lishable)?|site|cache|storage|partition|sort|primary|row|object|idempotency|project|issue)_key$|(?:page|next|cursor|continuation)_?token$/i;
/** A password's hash, and a blockchain's address. */
const PUBLIC_VALUE = /^\$(?:2[aby]|argon2\w+)\$|^0x[\da-f]{40}$/i;
const PLACEHOLDER =
  /your|example|sample|placeholder|change.?(?:me|this)|replace|insert|dummy|fake|redacted|secret|password|token|api.?key|_here|-here|xxxx|[<>{}]|\.\.\.|\*\*\*/i;
const SHORTEST = 12;

/** What kind of real-looking credential the text holds, if any. `name` is what the text is assigned to. */
export function secretIn(text: string, name?: string): string | undefined {
  if (text.length < SHORTEST) return undefined;
  if (ANY_FORMAT.test(text)) {
    for (const [kind, shape] of FORMATS) {
      const body = shape.exec(text)?.[1];
      if (body && isFilledIn(body) && !/^[a-z]+(?:[-_](?:[a-z]+|v?\d{1,4}))+$/.test(body)) return kind;
    }
    const embedded = EMBEDDED.exec(text);
    if (embedded && looksRandom(embedded[1] ?? embedded[2] ?? embedded[3] ?? "")) return "a credential";
  }
  const isNamed = name !== undefined && SECRET_NAME.test(name) && !PUBLIC_NAME.test(name);
  return isNamed && looksRandom(text) && !PUBLIC_VALUE.test(text) ? "a credential" : undefined;
}

function isFilledIn(text: string): boolean {
  return !PLACEHOLDER.test(text) && new Set(text).size >= 8;
}

/** Words and numbers keep to one class of character for a while; generated keys keep switching. */
function looksRandom(text: string): boolean {
  if (text.length < SHORTEST || /\s|^[a-z]+:\/\//.test(text) || !/\d/.test(text) || !isFilledIn(text)) return false;
  const runs = text.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length >= 5 && runs.length >= text.length / 4;
}
