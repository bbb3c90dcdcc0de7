schema:
  name: minimal
  version: "1.0.0"
  description: One warning, about hard-coded values.
scope:
  gated_paths: [src/]
  exempt_paths: [tests/]
  exempt_files: [__init__.py]
rules:
  - { id: no-hardcoded-values, severity: warn }
