name: Route docstrings
description: "An API route has a docstring, which becomes its documentation."
check:
  type: ast_check
  check: decorated_functions_have_docstrings
  decorator_pattern: [app.get, app.post, app.put, app.delete]
error:
  message: "DocumentationError: the route '{function_name}' has no docstring"
  fix: 'Make the first statement of ''{function_name}'' a """docstring""" that describes the endpoint.'
mend:
  reply: docstring
defaults:
  severity: block
examples:
  fail:
    - |
      @app.get("/")
      def index():
          return []
  pass:
    - |
      @app.get("/")
      def index():
          """List the items."""
          return []
    - |
      @cache
      def index():
          return []
