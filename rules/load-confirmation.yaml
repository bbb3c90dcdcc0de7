name: Load confirmation
description: "A script prints something to confirm that it has loaded."
check:
  type: pattern_exists
  pattern: print_call_with_checkmark
error:
  message: "StructureWarning: nothing confirms that the module has loaded"
  fix: 'Print a confirmation, as in print("✓ loaded").'
defaults:
  severity: warn
examples:
  fail:
    - |
      page.print()
  pass:
    - |
      print("✓ loaded")
