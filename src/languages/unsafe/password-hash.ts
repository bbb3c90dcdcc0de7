import { has, isVariable, MARK, type Value } from "./value.js";
import type { Variables } from "./variables.js";

/** A function whose whole job is to hash a password, whatever it calls its parameter. */
const HASHES_PASSWORD = /^_*(?:hash|encrypt)_?pass(?:word|wd)$/i;
/** Where a fast hash of a password is what a protocol or a service asks for, or is only the input of a slow one. */
const NEEDS_FAST_HASH =
  /pwn|breach|hibp|leak|compromis|digest_?auth|challenge|realm|nonce|apop|\bha1\b|calcHA1|scram|pre_?hash|bcrypt|argon|scrypt|pbkdf/i;
/** A class's name says less of one statement than its function's does, so it must name the protocol itself. */
const NAMES_PROTOCOL = /DigestAuth|AuthChalleng|ChallengeResponse|APOP|S?CRAM|Scram(?!bl)|SASL|Sasl|NTLM|Ntlm/;
/** `user:realm:password`, which HTTP, SASL and MongoDB all hash. */
const DIGEST_CREDENTIALS = new RegExp(`^[^:]+:[^:]+:[^:]${MARK.password}$`);
const PARTS = new RegExp(`[${MARK.harmless}-${MARK.request}]`, "g");

/** A call of a fast hash, and the code around it. */
export interface FastHash {
  data: Value;
  variables: Variables;
  statement: string;
  className: string;
}

/** Whether a hash is of a password, and is the program's own choice and not its answer in a protocol. */
export function hashesPasswordByChoice({ data, variables, statement, className }: FastHash): boolean {
  const { functionName } = variables;
  if (!has(data, MARK.password) && !(HASHES_PASSWORD.test(functionName) && isVariable(data))) return false;
  if (NEEDS_FAST_HASH.test(`${functionName} ${statement}`) || NAMES_PROTOCOL.test(className)) return false;
  if (variables.get("challenge") || data.every((text) => DIGEST_CREDENTIALS.test(text))) return false;
  // A cipher has a nonce too, and its key is then made from the password alone.
  return !(variables.get("nonce") && data.every((text) => (text.match(PARTS)?.length ?? 0) > 1));
}
