name: No undefined names
description: >-
  A name that nothing defines is usually a missing import. Names from earlier blocks of the same answer count as
  defined. Nothing is said of code that binds names as it runs, as by `import *` or `globals().update`.
brief: define or import every name
check:
  type: ast_check
  check: undefined_names
error:
  message: "UndefinedNameWarning: '{name}' is not defined"
  fix: "Import or define '{name}'.{nearest}"
steer:
  resume: false
defaults:
  severity: warn
examples:
  fail:
    - code: |
        data = json.loads("{}")
      fixed: |
        import json

        data = json.loads("{}")
    - |
      class Box:
          size = 1

          def area(self):
              return size * 2
  pass:
    - |
      import json
      data = json.loads("{}")
    - |
      def first():
          return second()

      def second():
          return len([n for n in range(3)])
    - |
      try:
          text_type = unicode
      except NameError:
          text_type = str
    - |
      globals().update(RED=1, GREEN=2)
      default = RED
