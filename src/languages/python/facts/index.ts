import { missingAnnotations } from "./annotations.js";
import { disabledVerification } from "./disabled-verification.js";
import { elidedCode } from "./elided-code.js";
import { emptyFunctions } from "./empty-functions.js";
import { bareExcept, swallowedException } from "./exceptions.js";
import type { Fact } from "./fact.js";
import {
  classDefinition,
  functionDefinition,
  headerComments,
  mainGuard,
  moduleDocstring,
  printCall,
  topLevelImport,
  uppercaseAssignments,
} from "./file-parts.js";
import { decoratedWithoutTry, functionDocstrings } from "./functions.js";
import { hardcodedLiterals } from "./hardcoded-literals.js";
import { shellInjection, sqlInjection } from "./injection.js";
import { mutableDefaults } from "./mutable-defaults.js";
import { oneLetterNames } from "./one-letter-names.js";
import { printCalls } from "./print-calls.js";
import { loopsWithoutProgress } from "./progress.js";
import { secretLiterals } from "./secret-literals.js";
import { stubs } from "./stubs.js";
import { undefinedNames } from "./undefined-names.js";
import { unknownMembers } from "./unknown-members.js";
import { unknownPackages } from "./unknown-packages.js";
import { unreachableCode } from "./unreachable-code.js";
import { dynamicExecution, insecureTempFile, unsafeDeserialization } from "./unsafe-calls.js";
import { weakCrypto } from "./weak-crypto.js";

/** The facts that a rule can ask for, by the name that its YAML uses. */
export const FACTS: Readonly<Record<string, Fact>> = {
  all_functions_have_docstrings: functionDocstrings,
  decorated_functions_have_docstrings: functionDocstrings,
  decorated_functions_have_try_except: decoratedWithoutTry,
  for_loops_without_progress: loopsWithoutProgress,
  hardcoded_literals: hardcodedLiterals,
  class_definition: classDefinition,
  comment_block_starting_with: headerComments,
  function_definition: functionDefinition,
  if_name_main: mainGuard,
  import_statement: topLevelImport,
  module_docstring: moduleDocstring,
  print_call_with_checkmark: printCall,
  uppercase_assignments: uppercaseAssignments,
  bare_except: bareExcept,
  dynamic_execution: dynamicExecution,
  elided_code: elidedCode,
  empty_functions: emptyFunctions,
  missing_annotations: missingAnnotations,
  mutable_defaults: mutableDefaults,
  one_letter_names: oneLetterNames,
  print_calls: printCalls,
  secret_literals: secretLiterals,
  shell_injection: shellInjection,
  sql_injection: sqlInjection,
  unsafe_deserialization: unsafeDeserialization,
  disabled_verification: disabledVerification,
  insecure_temp_file: insecureTempFile,
  weak_crypto: weakCrypto,
  stubs,
  swallowed_exception: swallowedException,
  undefined_names: undefinedNames,
  unknown_members: unknownMembers,
  unknown_packages: unknownPackages,
  unreachable_code: unreachableCode,
};
