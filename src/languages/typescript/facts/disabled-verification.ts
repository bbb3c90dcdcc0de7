import type { Node } from "@babel/types";
import { SAYS_UNVERIFIED } from "../../unsafe/names.js";
import { nameOf } from "../shapes.js";
import type { Placed } from "../syntax/statement.js";
import { type Evaluator, isCall, pathOf, propertyOf, unwrapped } from "../values/evaluate.js";
import { followValues } from "../values/follow.js";
import { type Fact, spanOf } from "./fact.js";

const SIGNS_TOKEN = /(?:jw[ts]|jsonwebtoken)[\w-]*\.(?:sign(?:Async|Sync)?|encode)$/i;

export const disabledVerification: Fact = (report, source) =>
  followValues(source, (placed, values, statement) => {
    const { variables, choices } = values;
    const kind = makesUnsignedToken(placed, values) ? "JWT" : switchedOff(placed);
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
      return value.type === "ArrayExpression" && value.elements.some(isNone) ? "JWT" : undefined;
    default:
      return undefined;
  }
}

/** A token with no signature can be used only where signatures are not verified, so making one is the same fault. */
function makesUnsignedToken({ node, parent, key }: Placed, values: Evaluator): boolean {
  if (key !== "arguments" || !isCall(parent)) return false;
  const setsHeader = nameOf(parent.callee) === "setProtectedHeader";
  // The first argument of `sign` is the payload, which may hold anything.
  const isPayload = parent.arguments[0] === node && !setsHeader;
  const options = unwrapped(node);
  const header = propertyOf(options, "header");
  const algorithms = isPayload
    ? [propertyOf(header, "alg")]
    : [options, propertyOf(options, "algorithm"), propertyOf(options, "alg"), propertyOf(header, "alg")];
  return (
    algorithms.some(isNone) &&
    (setsHeader || SIGNS_TOKEN.test(values.originOf(parent.callee) || (pathOf(parent.callee) ?? "")))
  );
}

function isNone(wrapped: Node | null | undefined): boolean {
  const node = wrapped && unwrapped(wrapped);
  return node?.type === "StringLiteral" && node.value.toLowerCase() === "none";
}
