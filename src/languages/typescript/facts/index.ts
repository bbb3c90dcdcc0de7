import { debuggerStatement, explicitAny, tsIgnore, varDeclaration } from "./banned-syntax.js";
import { disabledVerification } from "./disabled-verification.js";
import { dynamicExecution } from "./dynamic-execution.js";
import { elidedCode } from "./elided-code.js";
import { emptyCatch } from "./empty-catch.js";
import { emptyPromiseCatch } from "./empty-promise-catch.js";
import type { Fact } from "./fact.js";
import { focusedTests } from "./focused-tests.js";
import { shellInjection, sqlInjection } from "./injection.js";
import { secretLiterals } from "./secret-literals.js";
import { stubs } from "./stubs.js";
import { constAssignment, undefinedNames } from "./undefined-names.js";
import { unknownMembers } from "./unknown-members.js";
import { unknownPackages } from "./unknown-packages.js";
import { unreachableCode } from "./unreachable-code.js";
import { weakCrypto } from "./weak-crypto.js";

/** The facts that a rule can ask for, by the name that its YAML uses. */
export const FACTS: Readonly<Record<string, Fact>> = {
  undefined_names: undefinedNames,
  const_assignment: constAssignment,
  focused_tests: focusedTests,
  stubs,
  elided_code: elidedCode,
  unreachable_code: unreachableCode,
  empty_catch: emptyCatch,
  empty_promise_catch: emptyPromiseCatch,
  shell_injection: shellInjection,
  sql_injection: sqlInjection,
  disabled_verification: disabledVerification,
  weak_crypto: weakCrypto,
  dynamic_execution: dynamicExecution,
  unknown_packages: unknownPackages,
  unknown_members: unknownMembers,
  secret_literals: secretLiterals,
  explicit_any: explicitAny,
  debugger_statement: debuggerStatement,
  ts_ignore: tsIgnore,
  var_declaration: varDeclaration,
};
