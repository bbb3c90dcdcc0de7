name: No print
description: "Code returns or logs its results and never calls `print`."
brief: never call print
check:
  type: ast_check
  check: print_calls
error:
  message: "PrintError: 'print' writes to the terminal"
  fix: "Return the value or log it, and leave out usage examples that print."
steer:
  suppress: [print]
mend:
  may_delete: true
defaults:
  severity: block
examples:
  fail:
    - |
      def greet(name):
          print("Hello", name)
    - |
      import builtins
      builtins.print(1)
    - code: |
        def double(number):
            return number * 2

        # Example usage
        print(double(2))  # 4
      fixed: |
        def double(number):
            return number * 2
  pass:
    - |
      report.print()
    - |
      from rich import print
      print("[bold]done")
    - |
      hint = "call print(x)"
