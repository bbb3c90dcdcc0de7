name: Error handling in routes
description: "An API route catches its own errors."
check:
  type: ast_check
  check: decorated_functions_have_try_except
  decorator_pattern: [app.get, app.post, app.put, app.delete]
error:
  message: "ErrorHandlingError: the route '{function_name}' has no try block"
  fix: "Put the body of '{function_name}' in a try block, and turn its errors into responses."
steer:
  resume: false
defaults:
  severity: block
examples:
  fail:
    - |
      @app.post("/")
      def add(item):
          return save(item)
    - |
      @app.post("/")
      def add(item):
          if item:
              try:
                  save(item)
              finally:
                  close()
  pass:
    - |
      @app.post("/")
      def add(item):
          try:
              return save(item)
          except OSError:
              abort(500)
