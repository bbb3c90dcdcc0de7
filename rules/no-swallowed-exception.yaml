name: No swallowed exception
description: >-
  A handler that catches everything and does nothing turns every failure into a silent wrong result. A comment that
  gives the reason counts as a body; a linter's directive, a TODO or an elision does not.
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
    - |
      try:
          send()
      except Exception:
          pass  # TODO: handle this
  pass:
    - |
      try:
          send_metrics()
      except Exception:
          pass  # Metrics must never break a request.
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
