name: No assignment to a constant
description: An assignment to a `const` or to an import throws a TypeError when it is reached.
brief: never assign to a const or an import
languages: [typescript, javascript]
check:
  type: ast_check
  check: const_assignment
error:
  message: "ConstAssignmentError: '{name}' is {kind}, and cannot be assigned to"
  fix: "{cure}"
steer:
  resume: false
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, and that does not assign to the name.
defaults:
  severity: block
examples:
  fail:
    - code: |
        const total = 0;
        for (const price of prices) total += price;
      fixed: |
        let total = 0;
        for (const price of prices) total += price;
    - |
      import { settings } from "./settings.js";
      settings = {};
  pass:
    - |
      const cart = { total: 0 };
      cart.total += 1;
    - |
      const count = 0;
      function next(count: number) {
        return ++count;
      }
