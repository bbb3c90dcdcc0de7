name: Imports present
description: "A module imports what it uses, at its top level."
check:
  type: ast_node_exists
  node: import_statement
error:
  message: "StructureWarning: the module has no imports"
  fix: "Import what the module needs, at the top of the file."
defaults:
  severity: warn
examples:
  fail:
    - |
      def now():
          import time
          return time.time()
  pass:
    - |
      from pathlib import Path
