name: Function docstrings
description: "Every function has a docstring, nested and async ones too."
brief: give every function a docstring
check:
  type: ast_check
  check: all_functions_have_docstrings
error:
  message: "DocumentationError: '{function_name}' has no docstring"
  fix: 'Make the first statement of ''{function_name}'' a """docstring""" that says what it does.'
mend:
  reply: docstring
defaults:
  severity: block
examples:
  fail:
    - |
      def area(side):
          return side * side
    - |
      def outer():
          """Run."""
          async def inner():
              pass
  pass:
    - |
      def area(side):
          """Return the area of a square."""
          return side * side
    - |
      def noop(): """Do nothing."""
