schema:
  name: exploration
  version: "1.0.0"
  description: Two warnings, for scripts and experiments.
scope:
  gated_paths: [scripts/, notebooks/]
rules:
  - { id: no-hardcoded-values, severity: warn }
  - { id: function-docstrings, severity: warn }
