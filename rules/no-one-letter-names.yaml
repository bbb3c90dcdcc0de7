name: No one-letter variables
description: "A variable's name is longer than one letter. Parameters, `_` and type variables are exempt."
brief: no one-letter variable names
check:
  type: ast_check
  check: one_letter_names
error:
  message: "NamingError: '{name}' says nothing about its value"
  fix: "Rename '{name}' to a word, such as '{suggestion}'."
defaults:
  severity: block
examples:
  fail:
    - code: |
        for i in range(3):
            step(i)
      fixed: |
        for index in range(3):
            step(index)
    - |
      squares = [x * x for x in values]
    - |
      with open(path) as f:
          text = f.read()
  pass:
    - |
      for index in range(3):
          step(index)
    - |
      for _ in range(3):
          step()
    - |
      def halve(n):
          n //= 2
          return n
    - |
      T = TypeVar("T")
    - |
      point.x = 1
