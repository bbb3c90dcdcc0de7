name: No swallowed exception
description: >-
  A handler that catches everything and does nothing turns every failure into a silent wrong result.
brief: do not swallow exceptions
check:
  type: ast_check
  check: swallowed_exception
error:
  message: "SwallowedExceptionError: every exception is caught and ignored"
  fix: "Catch only the exception that you expect, or log it, or let it propagate."
defaults:
  severity: block
examples:
  fail:
    - |
      try:
          send()
      except Exception:
          pass
    - |
      try:
          send()
      except (OSError, Exception) as error: ...
  pass:
    - |
      try:
          os.remove(path)
      except FileNotFoundError:
          pass
    - |
      try:
          send()
      except Exception:
          logger.exception("not sent")
