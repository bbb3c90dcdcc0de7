name: No elided code
description: "A comment that stands in for code destroys that code when the answer is saved over the file."
brief: leave no code out
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: elided_code
error:
  message: "ElidedCodeError: a comment stands in for code that was left out"
  fix: "Write the omitted code out in full, and delete the comment."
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
  pass:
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
