name: Style confidence
description: >-
  The code reads like the codebase that the style model was trained on. Set the parameter `model` to use your own
  model, and `enforcement` to `strict` to block below 0.3.
languages: [python, typescript, javascript]
check:
  type: style
  enforcement: permissive
error:
  message: "StyleMismatch: confidence {confidence} is below {threshold}"
  fix: "Write it as the rest of the codebase would.{hints}"
defaults:
  severity: block
examples:
  fail:
    - |
      def Do_It(A,B):
          X=A+B; Y=A*B; Z=(X)-(Y)
          if (X==Y): Z=Z**2; print (Z)
          while (Z>X): Z=Z-3; Y=Y%7
          return (Z)
  pass:
    - |
      def get_name(self, key: str) -> str:
          """Return the name for a key."""
          value = self.names.get(key)
          if value is None:
              raise KeyError(key)
          return value
