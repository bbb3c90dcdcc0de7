schema:
  name: recommended
  version: "1.0.0"
  description: What language models get wrong and no team wants.
snippets: excerpts
rules:
  - no-elided-code
  - no-unreachable-code
  - no-bare-except
  - no-swallowed-exception
  - no-eval
  - no-shell-injection
  - no-mutable-default
  - no-secrets
  - no-undefined-names
  - { id: no-undefined-identifiers, severity: warn }
  - { id: no-const-assignment, severity: warn }
  - { id: no-stub, severity: warn }
  - { id: no-focused-test, severity: warn }
  - { id: no-weakened-test, severity: warn }
  - { id: no-unknown-package, severity: warn }
  - { id: no-unknown-member, severity: warn }
  - no-empty-catch
  - no-debugger
  - no-any
  - no-ts-ignore
  - no-var
  - { id: no-sql-injection, severity: warn }
  - { id: no-unsafe-deserialization, severity: warn }
  - { id: no-disabled-verification, severity: warn }
  - { id: no-insecure-temp-file, severity: warn }
  - { id: no-weak-crypto, severity: warn }
  - { id: no-empty-promise-catch, severity: warn }
