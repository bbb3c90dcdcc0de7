schema:
  name: production
  version: "1.0.0"
  description: Structure and documentation for production source.
scope:
  gated_paths: [src/, pipeline/]
  exempt_paths: [tests/, config/]
  exempt_files: [__init__.py, conftest.py]
rules:
  - file-header
  - module-docstring
  - no-hardcoded-values
  - function-docstrings
  - main-guard
  - hyperparameter-block
  - max-file-length
  - rich-progress
  - imports-present
  - { id: load-confirmation, enabled: false }
