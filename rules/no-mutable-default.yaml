name: No mutable default argument
description: "A default is made once, so what one call adds to it is still there in the next."
brief: no mutable default arguments
check:
  type: ast_check
  check: mutable_defaults
error:
  message: "MutableDefaultError: the default of '{name}' is shared between calls"
  fix: "Default '{name}' to None, and make the value inside the function."
steer:
  at: start
  continue_with: None
defaults:
  severity: block
examples:
  fail:
    - code: |
        def add(item, items=[]):
            items.append(item)
      fixed: |
        def add(item, items=None):
            if items is None:
                items = []
            items.append(item)
    - |
      def load(*, cache: dict = dict()):
          return cache
  pass:
    - |
      def add(item, items=None):
          items = items or []
    - |
      def scale(size=(1, 1)):
          return size
    - |
      plot(points=[])
