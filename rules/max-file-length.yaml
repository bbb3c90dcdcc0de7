name: Maximum file length
description: "A file stays short enough to read."
check:
  type: file_metric
  metric: line_count
  max_lines: 1000
error:
  message: "StructureError: the file has {line_count} lines, and the limit is {max_lines}"
  fix: "Split the file into modules with one job each."
mend: false
defaults:
  severity: block
examples:
  fail:
    - code: |
        a = 1
        b = 2
        c = 3
      params: { max_lines: 2 }
  pass:
    - |
      x = 1
