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
const ANY_FORMAT = /sk[-_]|rk_|A[KS]IA|gh[pousr]_|github_pat|glpat|xox|AIza|hf_|-----BEGIN|:\/\/|[Bb]earer |BEARER |=/;
/** Matches a secret inside a URL, a header or a connection string. */
const EMBEDDED =
  /:\/\/[^\s:/@]{0,100}:([^\s/@]{1,200})@|\bBearer {1,4}([\w.+/=-]+)|[?&;](?:api_?key|access_token|pwd|password)=([^\s&;]{1,200})/i;

const SECRET_NAME =
  /(?:secret|passw(?:or)?d|pwd|token|(?:api|access|private|secret|auth|signing|encryption)[_-]?key|_pass|_key)$/i;
const PUBLIC_NAME =
  /(?:pub(?:lic|lishable)?|site|cache|storage|partition|sort|primary|row|object|idempotency|project|issue|guid|uuid|magic|namespace|registry)_key$|(?:page|next|cursor|continuation)_?token$/i;
/** A password's hash, a blockchain's address, and a publishable key. */
const PUBLIC_VALUE = /^\$(?:2[aby]|argon2\w+)\$|^0x[\da-f]{40}$|^pk_(?:live|test)_/i;
/** Protocols and platforms write their constants in capitals. The services that issue UUIDs as keys do not. */
const GUID = /^[\dA-F]{8}(?:-[\dA-F]{4}){3}-[\dA-F]{12}$/;
const SURELY_SECRET_NAME = /secret|pass|pwd|token|api|access|private|auth|licen[cs]e/i;
/** The starts of values that standards and manuals print, and that models repeat. */
const PUBLISHED = new RegExp(
  [
    "258EAFA5-E914-47DA", // The constant of the WebSocket handshake
    "dGhlIHNhbXBsZSBub25jZQ", // The sample nonce of that handshake
    "123e4567-e89b-12d3|550e8400-e29b-41d4|f47ac10b-58cc-4372|6ba7b81[0-4]-9dad-11d1", // Sample and namespace UUIDs
    "eyJzdWIiOiIxMjM0NTY3ODkw", // A JSON Web Token whose subject is 1234567890
    "2YotnFZFEjr1zCsic|tGzv3JOkF0XG5Qx2|mF_9\\.B5f-4", // The sample tokens of OAuth 2.0
    "4eC39HqLyjWDarjt", // Stripe's sample test key
  ].join("|"),
  "i",
);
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
  if (!isNamed || PUBLIC_VALUE.test(text) || (GUID.test(text) && !SURELY_SECRET_NAME.test(name))) return undefined;
  return looksRandom(text) ? "a credential" : undefined;
}

function isFilledIn(text: string): boolean {
  return !PLACEHOLDER.test(text) && !PUBLISHED.test(text) && new Set(text).size >= 8 && !isCountedOut(text);
}

/** The orders in which people and models type characters when they make a key up. */
const ORDERS = ["01234567890", "9876543210", "abcdefabcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm"];
/** In a generated key, about one character in ten follows the one before it by chance. */
const MOSTLY = 0.6;

/** Whether the text mostly counts along the digits or the letters, as `1234567890abcdef` and `a1b2c3d4` do. */
function isCountedOut(text: string): boolean {
  const characters = text.toLowerCase().match(/[a-z\d]/g) ?? [];
  const counted = (run: readonly string[]): number =>
    Math.max(...ORDERS.map((order) => run.filter((next, at) => at > 0 && order.includes(run[at - 1] + next)).length));
  const [digits, letters] = [characters.filter((one) => one <= "9"), characters.filter((one) => one > "9")];
  return counted(digits) + counted(letters) >= MOSTLY * characters.length;
}

/** Words and numbers keep to one class of character for a while; generated keys keep switching. */
function looksRandom(text: string): boolean {
  if (text.length < SHORTEST || /\s|^[a-z]+:\/\//.test(text) || !/\d/.test(text) || !isFilledIn(text)) return false;
  const runs = text.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length >= 5 && runs.length >= text.length / 4;
}
