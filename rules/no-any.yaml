name: No any
description: "`any` switches type checking off for a value and all that comes from it."
brief: no any
languages: [typescript]
check:
  type: ast_check
  check: explicit_any
error:
  message: "AnyTypeError: 'any' is not checked"
  fix: "Name the type, or use 'unknown' and narrow it."
steer:
  at: start
  continue_with: unknown
defaults:
  severity: warn
examples:
  fail:
    - |
      function parse(text: any) {}
    - |
      const items = value as any[];
  pass:
    - |
      function parse(text: unknown) {}
    - |
      const any = Promise.any(tasks);
