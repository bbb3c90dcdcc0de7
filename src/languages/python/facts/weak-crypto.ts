import { HASHES_PASSWORD, NEEDS_FAST_HASH } from "../../unsafe/names.js";
import { has, isVariable, MARK } from "../../unsafe/value.js";
import { isConstant } from "../shapes.js";
import { keyword, positional } from "../values/evaluate.js";
import { followValues } from "../values/follow.js";
import type { Fact } from "./fact.js";

const WEAK_CIPHER =
  /^(?:Crypto(?:dome)?\.Cipher\.)?(DES3?|ARC[24]|Blowfish)\.new$|^(?:cryptography\.[\w.]+\.)?(?:algorithms\.(TripleDES|ARC4|Blowfish|IDEA|RC2)|modes\.(ECB))$/;
const FAST_HASH =
  /^(?:hashlib|Crypto(?:dome)?\.Hash\.(?:MD5|SHA\d*))\.(?:md5|sha\d+|sha3_\d+|blake2[bs]|new)(?:\(\)\.update)?$/;

export const weakCrypto: Fact = (context) =>
  followValues(context, (call, values, statement) => {
    if (call.kind !== "Call") return;
    const report = (what: string): void => context.report({ start: call.start, end: call.end, values: { what } });
    const origin = values.originOf(call.child(0));
    const cipher = WEAK_CIPHER.exec(origin)?.slice(1).join("");
    if (cipher) report(cipher);
    else if (
      origin.endsWith(".new") &&
      call.children.some((given) => (given.kind === "Keyword" ? given.child(0) : given).value === "MODE_ECB")
    )
      report("ECB");
    else if (FAST_HASH.test(origin) && !isConstant(keyword(call, "usedforsecurity"), "False")) {
      // Beside bcrypt, a fast hash shortens a long password, or checks one from before a migration.
      if (values.isImported("bcrypt")) return;
      if (NEEDS_FAST_HASH.test(`${values.variables.functionName} ${context.source.slice(statement)}`)) return;
      const given = positional(call).map((data) => values.valueOf(data));
      const isItsJob = HASHES_PASSWORD.test(values.variables.functionName);
      if (given.some((value) => has(value, MARK.password) || (isItsJob && isVariable(value))))
        report("a fast hash of a password");
    }
  });
