schema:
  name: guarded
  version: "1.0.0"
  description: The recommended rules, with invented names and unsafe calls rejected.
extends: recommended
additional_rules:
  # Invented names
  - { id: no-undefined-names, severity: block, in_snippets: warn }

  # Unsafe calls

  # Giving up
