name: No unreachable code
description: >-
  Code after a jump never runs, which nearly always means that a line is misplaced or wrongly indented.
brief: no unreachable code
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: unreachable_code
error:
  message: "UnreachableCodeError: this statement can never run"
  fix: "Move it above the jump at line {after}, correct its indentation, or delete it."
mend:
  may_delete: true
defaults:
  severity: block
examples:
  fail:
    - |
      def total(items):
          return sum(items)
          log(items)
    - |
      def sign(n):
          if n < 0:
              return -1
          else:
              return 1
          return 0
    - language: typescript
      code: |
        function f() {
          return 1;
          run();
        }
    - language: typescript
      code: |
        function f(a) {
          if (a) return 1;
          else throw new Error();
          run();
        }
    - |
      def number(text):
          try:
              return int(text)
          except ValueError:
              return None
          log(text)
  pass:
    - |
      def sign(n):
          if n < 0:
              return -1
          return 1
    - |
      def nothing():
          return
          yield
    - |
      def find(xs):
          for x in xs:
              break
          else:
              return None
          return x
    - language: typescript
      code: |
        function f() {
          return helper();
          function helper() {}
        }
    - language: typescript
      code: |
        function f(a) {
          if (a) return 1;
          run();
        }
