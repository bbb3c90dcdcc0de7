import { hashesPasswordByChoice } from "../../unsafe/password-hash.js";
import { nameOf } from "../shapes.js";
import type { ScriptStatement } from "../syntax/statement.js";
import { pathOf } from "../values/evaluate.js";
import { callStartedBy, followValues } from "../values/follow.js";
import { type Fact, spanOf } from "./fact.js";

const WEAK_ALGORITHM = /^(?:des|rc[24]|bf|blowfish)|-ecb$/i;
const WEAK_CIPHER = /^crypto\.(createCipher)$|^(?:crypto-js|CryptoJS)\.(DES|TripleDES|RC4)\.encrypt$/;
const FAST_HASH =
  /^(?:crypto\.)?createHash\(\)(?:\.update\(\))*\.update$|^(?:crypto-js|CryptoJS)\.(?:MD5|SHA\d+)$|^(?:md5|sha1)$/;

export const weakCrypto: Fact = (report, source) =>
  followValues(source, (placed, values, statement) => {
    const { node } = placed;
    const found = (what: string): void => report({ ...spanOf(placed), values: { what } });
    if (node.type === "ObjectProperty" && pathOf(node.value)?.endsWith(".mode.ECB")) found("ECB");
    const call = callStartedBy(placed);
    if (!call) return;
    const origin = values.originOf(call.callee);
    const cipher = WEAK_CIPHER.exec(origin)?.slice(1).join("");
    if (cipher) found(cipher);
    else if (origin === "crypto.createCipheriv" || origin === "createCipheriv") {
      const algorithms = values.valueOf(node);
      if (algorithms.length > 0 && algorithms.every((name) => WEAK_ALGORITHM.test(name)))
        found(algorithms[0] as string);
    } else if (FAST_HASH.test(origin)) {
      // Beside bcrypt, a fast hash shortens a long password, or checks one from before a migration.
      if (values.variables.get("bcrypt")) return;
      const hash = {
        data: values.valueOf(node),
        variables: values.variables,
        statement: statement ? source.slice(statement) : "",
        className: classAround(statement),
      };
      if (hashesPasswordByChoice(hash)) found("a fast hash of a password");
    }
  });

function classAround(statement: ScriptStatement | undefined): string {
  if (!statement) return "";
  const { node, parent } = statement;
  return node.type === "ClassDeclaration" ? (nameOf(node.id) ?? "") : classAround(parent);
}
