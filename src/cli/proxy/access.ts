// Who may use the proxy. It forwards whatever key it is sent, and reads the project's files.

import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";

export const TOKEN_HEADER = "x-guiderail-token";

export interface Access {
  /** The names that it may be called by, beside `localhost` and any IP address. */
  hosts: readonly string[];
  token: string | undefined;
}

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIP(host) === 4 && host.startsWith("127."));
}

/** Tells why a request is refused, with the status to give it, or nothing if it is let in. */
export function refusalOf(
  header: (name: string) => string | undefined,
  { hosts, token }: Access,
): { status: 401 | 403; reason: string } | undefined {
  const [host = "", origin] = [header("host")?.toLowerCase(), header("origin")?.toLowerCase()];
  const name = host.replace(/:\d*$/, "").replace(/^\[(.*)\]$/, "$1");
  // A web page reaches a local server under a name of its own site's, or else tells its origin.
  const isOwnAddress = isLoopback(name) || (token !== undefined && isIP(name) !== 0);
  if (!isOwnAddress && !hosts.includes(name))
    return { status: 403, reason: "The request's Host is not this proxy's. To accept it, start with --allow-host." };
  if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`)
    return { status: 403, reason: "The request comes from a web page of another origin." };
  if (token !== undefined && !timingSafeEqual(digestOf(header(TOKEN_HEADER) ?? ""), digestOf(token)))
    return { status: 401, reason: `Send this proxy's token in the header ${TOKEN_HEADER}.` };
  return undefined;
}

/** Digests are of one length, so comparing them tells nothing of the token's. */
function digestOf(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
