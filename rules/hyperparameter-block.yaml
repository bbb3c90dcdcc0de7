name: Constants block
description: "A module keeps its settings in upper-case constants at its top level."
check:
  type: uppercase_assignments_exist
  min_count: 1
error:
  message: "StructureError: the module needs at least {min_count} UPPER_CASE constant"
  fix: "Assign the module's settings to UPPER_CASE names after the imports, as in BATCH_SIZE = 32."
defaults:
  severity: block
examples:
  fail:
    - |
      rate = 0.1
    - |
      _RATE = 0.1
      N = 3
  pass:
    - |
      RATE = 0.1
    - |
      RATE: float = 0.1
    - |
      LO, HI = 1, 9
