import { SAYS_UNVERIFIED } from "../../unsafe/names.js";
import { dottedName, isConstant, lastName } from "../shapes.js";
import { contentOf } from "../syntax/quoting.js";
import { flatten, type Node } from "../syntax/tree.js";
import type { Evaluator } from "../values/evaluate.js";
import { followValues } from "../values/follow.js";
import type { Fact } from "./fact.js";

const SENDS =
  /^(?:get|post|put|patch|delete|head|options|request|send|stream|ws_connect|(?:Async)?Client|client|resource|(?:Async)?HTTPTransport|TCPConnector)$/;
const HTTP_LIBRARY = /^(?:requests|httpx|aiohttp)\./;
const TLS_SWITCH = /^(?:verify_ssl|ssl_verify|verify_certs|validate_certs?|check_hostname|ssl_verify_cert)$/;
const TLS_WAIVER = /^(?:tlsAllowInvalidCertificates|tlsInsecure|disable_ssl_certificate_validation)$/;
/** A token is read unverified to find the key that verifies it, or to learn when to renew one's own. */
const READS_AHEAD = /["'](?:iss|kid|tid|exp)["']|issuer|expir/i;
const UNVERIFIED_CONTEXT = "ssl._create_unverified_context";

const textOf = (node: Node): string | undefined => (node.kind === "String" ? contentOf(node.value) : undefined);

export const disabledVerification: Fact = (context) =>
  followValues(context, (node, values, statement) => {
    const found = node.kind === "Call" ? inCall(node, values) : inAssignment(node, values);
    if (!found || values.variables.hasOptOut || values.variables.isInTestClass || isInTernary(node)) return;
    const target = statement.node.kind === "Assign" ? (dottedName(statement.node.child(0)) ?? "") : "";
    if (SAYS_UNVERIFIED.test(`${values.variables.functionName} ${target}`)) return;
    if (found.kind === "JWT" && READS_AHEAD.test(`${values.variables.functionName} ${context.source.slice(statement)}`))
      return;
    context.report({ start: found.node.start, end: found.node.end, values: { kind: found.kind } });
  });

interface Found {
  node: Node;
  kind: "TLS" | "JWT";
}

function inCall(call: Node, values: Evaluator): Found | undefined {
  const name = lastName(call) ?? "";
  if (call.children.length === 1 && !name.startsWith("_create")) return undefined;
  const origin = values.originOf(call.child(0));
  if (origin === UNVERIFIED_CONTEXT) return { node: call, kind: "TLS" };
  const isJwt = /(?:^|\.)jwt\.(?:de|en)code$/.test(origin);
  for (const node of call.children) {
    if (node.kind !== "Keyword") continue;
    if (isJwt && switchesOffJwt(node)) return { node, kind: "JWT" };
    const isHttp = SENDS.test(name) || HTTP_LIBRARY.test(origin);
    const isOff = isHttp && /^(?:verify|ssl)$/.test(node.value) && isConstant(node.child(0), "False");
    // To a client that is not for HTTP, `ssl=False` means no TLS at all.
    const isPlain = node.value === "ssl" && /^(?:\w*[cC]lient|resource)$/.test(name);
    if ((isOff && !isPlain) || switchesOffTls(node.value, node.child(0))) return { node, kind: "TLS" };
  }
  return undefined;
}

function inAssignment(node: Node, values: Evaluator): Found | undefined {
  const [target, value] = [node.child(0), node.child(-1)];
  if (value.kind === "Dict") {
    const entry = value.children.find(waivesSignature);
    return entry && { node: entry, kind: "JWT" };
  }
  if (target.kind !== "Attribute" || target.child(0).value === "self") return undefined;
  const isSession = HTTP_LIBRARY.test(values.originOf(target)) || /session|client/i.test(target.child(0).value);
  const isOff =
    (target.value === "verify" && isSession && isConstant(value, "False")) ||
    (target.value === "_create_default_https_context" && values.originOf(value) === UNVERIFIED_CONTEXT) ||
    switchesOffTls(target.value, value);
  // A server that asks for no certificate from its clients is the usual kind.
  return isOff && !/server/i.test(dottedName(target) ?? "") ? { node, kind: "TLS" } : undefined;
}

function switchesOffTls(setting: string, value: Node): boolean {
  if (/^(?:verify_mode|(?:ssl_)?cert_reqs)$/.test(setting))
    return /^(?:CERT_NONE|none)$/.test(textOf(value) ?? lastName(value) ?? "");
  if (isConstant(value, "False")) return TLS_SWITCH.test(setting);
  return isConstant(value, "True") && TLS_WAIVER.test(setting);
}

function switchesOffJwt(setting: Node): boolean {
  const value = setting.child(0);
  if (setting.value === "verify") return isConstant(value, "False");
  if (/^algorithms?$/.test(setting.value)) return flatten(value).some((part) => textOf(part)?.toLowerCase() === "none");
  return setting.value === "options" && value.children.some(waivesSignature);
}

function waivesSignature(entry: Node): boolean {
  const name = entry.kind === "Pair" ? textOf(entry.child(0)) : entry.kind === "Keyword" ? entry.value : undefined;
  return name === "verify_signature" && isConstant(entry.child(-1), "False");
}

function isInTernary({ parent }: Node): boolean {
  return parent !== undefined && (parent.kind === "Ternary" || isInTernary(parent));
}
