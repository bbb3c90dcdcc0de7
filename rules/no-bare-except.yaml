name: No bare except
description: >-
  A bare `except:` also catches Ctrl-C and `SystemExit`, and hides mistakes such as a misspelt name.
brief: no bare except
check:
  type: ast_check
  check: bare_except
error:
  message: "BareExceptError: 'except:' catches every exception"
  fix: "Name the exceptions that you expect, as in 'except ValueError:'."
steer:
  at: start
  continue_with: except (
defaults:
  severity: block
examples:
  fail:
    - code: |
        try:
            n = int(text)
        except:
            n = 0
      fixed: |
        try:
            n = int(text)
        except Exception:
            n = 0
  pass:
    - |
      try:
          n = int(text)
      except ValueError:
          n = 0
