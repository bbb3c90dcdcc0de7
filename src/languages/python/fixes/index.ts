import type { Fixer } from "../../fixer.js";
import { fixBareExcept } from "./bare-except.js";
import { fixDemoPrints } from "./demo-prints.js";
import { fixMissingImports } from "./missing-imports.js";
import { fixMutableDefaults } from "./mutable-defaults.js";
import { fixOneLetterNames } from "./one-letter-names.js";
import { fixUnsafeYaml } from "./unsafe-yaml.js";

/** The fixers, by the name of the fact whose violations they fix. */
export const FIXERS: Readonly<Record<string, Fixer>> = {
  bare_except: fixBareExcept,
  mutable_defaults: fixMutableDefaults,
  one_letter_names: fixOneLetterNames,
  print_calls: fixDemoPrints,
  undefined_names: fixMissingImports,
  unsafe_deserialization: fixUnsafeYaml,
};
