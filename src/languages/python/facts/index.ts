import { elidedCode } from "./elided-code.js";
import { bareExcept, swallowedException } from "./exceptions.js";
import type { Fact } from "./fact.js";
import { mutableDefaults } from "./mutable-defaults.js";
import { secretLiterals } from "./secret-literals.js";
import { undefinedNames } from "./undefined-names.js";
import { unreachableCode } from "./unreachable-code.js";
import { dynamicExecution, shellInjection } from "./unsafe-calls.js";

/** By the name that a rule's YAML uses. */
export const FACTS: Readonly<Record<string, Fact>> = {
  bare_except: bareExcept,
  dynamic_execution: dynamicExecution,
  elided_code: elidedCode,
  mutable_defaults: mutableDefaults,
  secret_literals: secretLiterals,
  shell_injection: shellInjection,
  swallowed_exception: swallowedException,
  undefined_names: undefinedNames,
  unreachable_code: unreachableCode,
};
