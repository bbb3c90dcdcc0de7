name: Module docstring
description: "A module opens with a docstring."
check:
  type: ast_node_exists
  node: module_docstring
error:
  message: "StructureError: the module has no docstring"
  fix: 'Make the first statement a """docstring""" that says what the module does.'
defaults:
  severity: block
examples:
  fail:
    - |
      import os
    - |
      """"""
      import os
  pass:
    - |
      # A comment may come first.
      """Serve the shop."""
      import os
