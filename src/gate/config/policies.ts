import type { Host } from "../../host/host.js";
import { findConfig, Policy } from "./policy.js";

/** Gives each file the policy of the config nearest to it. Each config is read once. */
export function policyFinder(
  host: Host,
  schema: string | undefined,
): (filename: string | undefined) => Promise<Policy> {
  const byFolder = new Map<string, Promise<Policy>>();
  const byConfig = new Map<string | undefined, Promise<Policy>>();
  return (filename) => {
    const folder = filename === undefined ? host.cwd() : host.path.dirname(host.path.resolve(filename));
    let policy = byFolder.get(folder);
    if (!policy) {
      const config = findConfig(host, folder);
      policy = byConfig.get(config) ?? Policy.load(host, schema, host.cwd(), { from: folder });
      byConfig.set(config, policy);
      byFolder.set(folder, policy);
    }
    return policy;
  };
}
