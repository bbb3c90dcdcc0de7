name: No debugger
description: "`debugger` stops the program wherever developer tools are open."
brief: no debugger statement
languages: [typescript, javascript]
check:
  type: ast_check
  check: debugger_statement
error:
  message: "DebuggerError: 'debugger' was left in"
  fix: "Remove it."
steer:
  suppress: [debugger]
mend:
  may_delete: true
defaults:
  severity: block
examples:
  fail:
    - |
      if (broken) debugger;
    - code: |
        const total = sum(prices);
        debugger;
        show(total);
      fixed: |
        const total = sum(prices);
        show(total);
  pass:
    - |
      const hint = "debugger;";
      tools.debugger();
