import type { Node } from "@babel/types";
import { SAYS_UNVERIFIED } from "../../unsafe/names.js";
import { nameOf } from "../shapes.js";
import type { Placed } from "../syntax/statement.js";
import { followValues } from "../values/follow.js";
import { type Fact, spanOf } from "./fact.js";

export const disabledVerification: Fact = (report, source) =>
  followValues(source, (placed, { variables, choices }, statement) => {
    const kind = switchedOff(placed);
    if (!kind || variables.hasOptOut || choices > 0) return;
    const holder = statement?.node.type === "VariableDeclaration" ? nameOf(statement.node.declarations[0]?.id) : "";
    if (!SAYS_UNVERIFIED.test(`${variables.functionName} ${holder}`)) report({ ...spanOf(placed), values: { kind } });
  });

function switchedOff({ node, parent }: Placed): "TLS" | "JWT" | undefined {
  if (node.type === "AssignmentExpression") return bySetting(nameOf(node.left), node.right);
  if (node.type !== "ObjectProperty" || parent.type !== "ObjectExpression") return undefined;
  const kind = bySetting(nameOf(node.key), node.value);
  // A server that asks for certificates this way looks at them itself. Only the properties before it have been read.
  const isServer =
    kind &&
    parent.properties
      .slice(0, parent.properties.indexOf(node))
      .some((one) => nameOf(Reflect.get(one, "key")) === "requestCert");
  return isServer ? undefined : kind;
}

function bySetting(setting: string | undefined, value: Node): "TLS" | "JWT" | undefined {
  switch (setting) {
    case "rejectUnauthorized":
    case "strictSSL":
      return value.type === "BooleanLiteral" && !value.value ? "TLS" : undefined;
    case "tlsAllowInvalidCertificates":
    case "tlsInsecure":
      return value.type === "BooleanLiteral" && value.value ? "TLS" : undefined;
    case "NODE_TLS_REJECT_UNAUTHORIZED":
      return String(Reflect.get(value, "value")) === "0" ? "TLS" : undefined;
    case "checkServerIdentity":
      return value.type === "ArrowFunctionExpression" && nameOf(value.body) === "undefined" ? "TLS" : undefined;
    case "algorithms":
      return value.type === "ArrayExpression" &&
        value.elements.some((one) => one?.type === "StringLiteral" && one.value === "none")
        ? "JWT"
        : undefined;
    default:
      return undefined;
  }
}
