import { once } from "node:events";
import { readFile } from "node:fs/promises";
import type { ProviderName } from "../../../adapters/providers/table.js";
import { GuideError } from "../../errors.js";
import { findConfig } from "../../gate/config/policy.js";
import { createGuide } from "../../node/create-guide.js";
import { nodeHost } from "../../node/host.js";
import { isLoopback, TOKEN_HEADER } from "../proxy/access.js";
import { lineFor } from "../proxy/report.js";
import { type RunningProxy, startProxy } from "../proxy/server.js";
import { parseUpstream } from "../proxy/upstream.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";

const TOKEN_VARIABLE = "GUIDERAIL_TOKEN";
const SHORTEST_TOKEN = 16;

export interface ServeFlags {
  upstream?: string;
  demo?: boolean;
  host: string;
  port: number;
  allowHost?: string[];
  schema?: string;
  provider?: ProviderName;
  mode: "hard" | "soft";
  maxAttempts: number;
  maxBody: number;
  maxStreams: number;
}

export async function run(flags: ServeFlags): Promise<ExitCode> {
  if (flags.demo) {
    const { showProxy } = await import("../proxy/demo.js");
    return showProxy((upstream) =>
      start({ ...flags, upstream, host: "127.0.0.1", port: 0, schema: "guarded" }, undefined),
    );
  }
  const token = process.env[TOKEN_VARIABLE] || undefined;
  if (!isLoopback(flags.host) && (token?.length ?? 0) < SHORTEST_TOKEN) {
    throw new GuideError(
      "input",
      `On ${flags.host}, others can reach the proxy. Set ${TOKEN_VARIABLE} to a secret of ${SHORTEST_TOKEN} characters or more, for clients to send in the header ${TOKEN_HEADER}.`,
    );
  }
  const proxy = await start(flags, token);
  // Each listener is for one signal, so that a second one ends the process at once.
  const stop = new AbortController();
  await Promise.race(["SIGTERM", "SIGINT"].map((signal) => once(process, signal, stop).catch(() => {})));
  stop.abort();
  note("Stopping when the open requests have been answered.");
  await proxy.close();
  return EXIT.passed;
}

async function start(flags: ServeFlags, token: string | undefined): Promise<RunningProxy> {
  const { host, port, mode, provider, maxAttempts, maxStreams } = flags;
  if (!flags.upstream)
    throw new GuideError(
      "input",
      "serve: name the provider, as in --upstream https://api.openai.com/v1, or try --demo.",
    );
  const upstream = parseUpstream(flags.upstream);
  const config = findConfig(nodeHost, process.cwd());
  const schema = flags.schema ?? (config ? undefined : "guarded");
  const guide = await createGuide({
    schema,
    mode,
    maxAttempts,
    readFile: (path) => readFile(path),
    onEvent(event) {
      const line = lineFor(event, mode);
      if (line) say(line);
    },
  });
  const hosts = [host, ...(flags.allowHost ?? [])].map((name) => name.toLowerCase());
  const limits = { maxBodyBytes: flags.maxBody * 2 ** 20, maxStreams };
  const proxy = await startProxy(guide, { upstream, host, port, hosts, token, client: { provider }, ...limits });
  note(`Guiding ${upstream.href} under ${schema ?? config}${mode === "soft" ? ", and only reporting" : ""}. Set:`);
  for (const line of baseUrls(proxy.url, upstream)) say(line);
  return proxy;
}

/** OpenAI's clients want the version in the base URL, and Anthropic's add it themselves. */
function baseUrls(url: string, { pathname }: URL): string[] {
  if (/\/v\d\w*(?:\/|$)/.test(pathname)) return [`OPENAI_BASE_URL=${url}`];
  return [`OPENAI_BASE_URL=${url}/v1`, `ANTHROPIC_BASE_URL=${url}`];
}
