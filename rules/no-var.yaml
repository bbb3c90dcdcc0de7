name: No var
description: "A `var` is visible in the whole function, and is shared by every turn of a loop."
brief: no var
languages: [typescript, javascript]
check:
  type: ast_check
  check: var_declaration
error:
  message: "VarError: 'var' is not scoped to its block"
  fix: "Use 'const', or 'let' if the value changes."
defaults:
  severity: warn
examples:
  fail:
    - |
      var count = 0;
    - code: |
        for (var key in items) run(key);
      fixed: |
        for (const key in items) run(key);
  pass:
    - |
      let count = 0;
    - |
      declare var process: Process;
