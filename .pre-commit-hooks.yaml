# Runs the project's own installed copy, so that the hook and the streams use one version.
- id: guiderail
  name: guiderail
  description: Check the staged files against the project's Guiderail rules.
  entry: npx --no-install guiderail check
  language: system
  types_or: [python, javascript, jsx, ts, tsx]
