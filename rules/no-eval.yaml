name: No eval or exec
description: "`eval` and `exec` run whatever text reaches them."
brief: no eval or exec
check:
  type: ast_check
  check: dynamic_execution
error:
  message: "DynamicCodeError: '{name}' runs text as code"
  fix: >-
    Do without '{name}': parse data with ast.literal_eval or json.loads, and choose functions from a dict.
steer:
  suppress: [eval, exec]
defaults:
  severity: block
examples:
  fail:
    - |
      result = eval(input())
    - |
      import builtins
      builtins.exec(script)
    - |
      values = list(map(eval, lines))
    - |
      from builtins import eval as run
      run(text)
  pass:
    - |
      model.eval()
    - |
      import ast
      value = ast.literal_eval(text)
    - |
      def eval(node):
          return eval(node.left)
    - |
      note = "never call eval(x)"  # nor exec(x)
