name: No elided code
description: >-
  A comment or a bare string that stands in for code destroys that code when the answer is saved over the file. It is
  known by its words, in thirteen languages, by its form and by its place: "Other methods" is an elision at the end of a
  class, and a heading above a method. Code that is all one comment, because its line breaks were escaped twice, also
  breaks this rule.
brief: leave no code out
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: elided_code
error:
  message: "ElidedCodeError: {problem}"
  fix: "{cure}"
defaults:
  severity: block
examples:
  fail:
    - |
      def save(user):
          validate(user)
          # ... rest of the code unchanged
    - |
      class Shop:
          size = 3
          # (existing methods remain the same)
    - |
      def run():
          start()
          # ...
          stop()
    - language: typescript
      code: |
        function save() {
          // ... rest of the code unchanged
        }
    - language: typescript
      code: |
        const page = <main>{/* ... existing code ... */}</main>;
    - language: typescript
      code: |
        function save() { /* ... */ }
    - |
      class Shop:
          size = 3
          # Other methods
    - |
      start()
      # 其余代码保持不变
    - |
      #!/usr/bin/env python3\nimport sys\nprint(sys.argv)
  pass:
    - |
      class Shop:
          # Other methods
          def size(self):
              return 3
    - |
      # Leave the rest of the list unchanged
      items[0] = 1
    - |
      hint = "# ... rest of the code unchanged"
    - |
      print(squares)
      # 1
      # 4
      # ...
    - |
      # Loading...
      load()
    - language: typescript
      code: |
        const copy = { ...rest }; // the rest is copied
    - language: typescript
      code: |
        const next = {
          ...user, // keep existing fields
        };
