import { dirname } from "node:path";
import { Library } from "../gate/config/library.js";
import { findConfig } from "../gate/config/policy.js";
import { nodeHost } from "../node/host.js";

/** The rules and schemas of the project around the working folder, even if its config is broken. */
export function projectLibrary(): Library {
  const config = findConfig(nodeHost, process.cwd());
  return new Library(nodeHost, config ? dirname(config) : process.cwd());
}
