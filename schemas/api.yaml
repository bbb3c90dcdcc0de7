schema:
  name: api
  version: "1.0.0"
  description: The production rules, and two more for routes, on every file.
extends: production
scope: {}
additional_rules:
  - route-docstrings
  - error-handling
