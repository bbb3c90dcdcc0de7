schema:
  name: strict
  version: "1.0.0"
  description: The recommended rules, for code that is documented, typed and ready to import.
extends: recommended
snippets: complete
additional_rules:
  - function-docstrings
  - function-annotations
  - no-print
  - no-one-letter-names
  - no-empty-function
