import { hashesPasswordByChoice } from "../../unsafe/password-hash.js";
import { isConstant } from "../shapes.js";
import type { PythonStatement } from "../syntax/statement.js";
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
    if (cipher) {
      // Whoever wrote the data chose its cipher.
      if (!/\.decrypt(?:or)?\(/.test(context.source.slice(statement))) report(cipher);
    } else if (
      origin.endsWith(".new") &&
      call.children.some((given) => (given.kind === "Keyword" ? given.child(0) : given).value === "MODE_ECB")
    )
      report("ECB");
    else if (FAST_HASH.test(origin) && !isConstant(keyword(call, "usedforsecurity"), "False")) {
      // Beside bcrypt, a fast hash shortens a long password, or checks one from before a migration.
      if (values.isImported("bcrypt")) return;
      const around = {
        variables: values.variables,
        statement: context.source.slice(statement),
        className: classAround(statement),
      };
      if (positional(call).some((data) => hashesPasswordByChoice({ ...around, data: values.valueOf(data) })))
        report("a fast hash of a password");
    }
  });

function classAround({ parent }: PythonStatement): string {
  if (!parent) return "";
  return parent.node.kind === "Class" ? parent.node.value : classAround(parent);
}
