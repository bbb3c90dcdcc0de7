import { dirname } from "node:path";
import { Library } from "../gate/config/library.js";
import { findConfig } from "../gate/config/policy.js";
import { YamlFile } from "../gate/config/yaml-file.js";
import { nodeHost } from "../node/host.js";
import { packagePath } from "../node/package.js";
import { readText } from "../node/read.js";

/** Reads the built-in rules from the package's own files, which have their examples. */
class LibraryWithExamples extends Library {
  protected override openBuiltIn(key: string): YamlFile {
    return new YamlFile(`guiderail/${key}`, readText(packagePath(key)));
  }
}

/** The rules and schemas of the project around the working folder, even if its config is broken. */
export function projectLibrary(): Library {
  const config = findConfig(nodeHost, process.cwd());
  return new LibraryWithExamples(nodeHost, config ? dirname(config) : process.cwd());
}
