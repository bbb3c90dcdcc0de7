# Runs the project's own installed copy, so that the hook and the streams use one version.
- id: guiderail
  name: guiderail
  description: Check the staged files against the project's Guiderail rules.
  entry: npx --no-install guiderail check --only-sources
  language: system
  # pre-commit has no file type for .mts or .cts, so this goes by name. A file with no extension may be a Python script.
  files: \.(py[iw]?|[cm]?[jt]s|[jt]sx)$|(^|/)[^./]+$
