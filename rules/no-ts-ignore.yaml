name: No ts-ignore
description: "`@ts-ignore` and `@ts-nocheck` hide type errors, and stay after the error has gone."
brief: no ts-ignore
languages: [typescript, javascript]
check:
  type: ast_check
  check: ts_ignore
error:
  message: "SuppressionError: this comment hides type errors"
  fix: "Correct the types, or use '@ts-expect-error' with a reason."
defaults:
  severity: warn
examples:
  fail:
    - |
      // @ts-ignore
      run(1);
  pass:
    - |
      // @ts-expect-error The types lack this option.
      run(1);
    - |
      const hint = "// @ts-ignore";
