name: Progress on loops
description: "A `for` loop shows its progress."
check:
  type: ast_check
  check: for_loops_without_progress
error:
  message: "ProgressWarning: the loop over `{iterable}` shows no progress"
  fix: "Wrap the iterable in rich's track() or in tqdm()."
steer:
  resume: false
defaults:
  severity: warn
examples:
  fail:
    - |
      for row in rows:
          load(row)
  pass:
    - |
      for row in track(rows):
          load(row)
    - |
      sizes = [len(row) for row in rows]
