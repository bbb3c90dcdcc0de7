import { dirname } from "node:path";
import { Library } from "../gate/config/library.js";
import { findConfig } from "../gate/config/policy.js";

/** The rules and schemas of the project around the working folder, even if its config is broken. */
export function projectLibrary(): Library {
  const config = findConfig(process.cwd());
  return new Library(config ? dirname(config) : process.cwd());
}
