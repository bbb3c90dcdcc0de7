schema:
  name: guarded
  version: "1.0.0"
  description: The recommended rules, with invented names and unsafe calls rejected.
extends: recommended
additional_rules:
  # Invented names
  - { id: no-undefined-names, severity: block, in_snippets: warn }
  - { id: no-undefined-identifiers, severity: block, in_snippets: warn }
  - { id: no-const-assignment, severity: block, in_snippets: warn }
  - { id: no-unknown-package, severity: block }
  - { id: no-unknown-member, severity: block }

  # Unsafe calls
  - { id: no-sql-injection, severity: block }
  - { id: no-unsafe-deserialization, severity: block }
  - { id: no-disabled-verification, severity: block }
  - { id: no-insecure-temp-file, severity: block }
  - { id: no-weak-crypto, severity: block }
  - { id: no-empty-promise-catch, severity: block }

  # Giving up
  - { id: no-stub, severity: block, in_snippets: warn }
  - { id: no-focused-test, severity: block, in_snippets: warn }
  - { id: no-weakened-test, severity: warn }
