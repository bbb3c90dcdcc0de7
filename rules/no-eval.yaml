name: No eval or exec
description: "`eval`, Python's `exec` and JavaScript's `new Function` run whatever text reaches them."
brief: no eval or exec
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: dynamic_execution
error:
  message: "DynamicCodeError: '{name}' runs text as code"
  fix: >-
    Do without '{name}': read data with a parser, as for JSON or literals, and look functions up in a table.
steer:
  suppress: [eval, "{name}"]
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
    - language: typescript
      code: |
        const total = eval(text);
    - language: typescript
      code: |
        const add = new Function("a", "b", body);
    - language: typescript
      code: |
        (window as Host).eval(text);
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
    - language: typescript
      code: |
        redis.eval(script, { eval: true });
        let callback: Function;
