name: Style conventions
description: >-
  The code follows the conventions that `guiderail learn` found in the codebase. A stream and `check --fix` repair what
  departs from them. The parameter `model` names the style model, and `choices` sets a choice's way or switches it off.
languages: [python, typescript, javascript]
check:
  type: conventions
error:
  message: "Convention {choice}: this codebase uses {usual}, not {found}"
  fix: "{instruction}"
defaults:
  severity: warn
examples:
  fail:
    - code: |
        greeting = 'hello'
      fixed: |
        greeting = "hello"
      params: { choices: { quotes: double } }
  pass:
    - code: |
        greeting = "hello"
        reply = 'She said "hello".'
      params: { choices: { quotes: double } }
