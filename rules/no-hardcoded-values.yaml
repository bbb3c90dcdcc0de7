name: No hard-coded values
description: >-
  Numbers, strings and booleans inside a function get a name at the top of the module, where they can be found
  and changed.
check:
  type: token_scan
  scan: hardcoded_literals
  safe_values: [0, 1, -1, 0.0, ""]
  safe_contexts: [dict_key, dict_value, call_argument]
error:
  message: "HardcodedValueError: {value_type} literal `{value}` inside a function"
  fix: >-
    Give the value an UPPER_CASE name at the top of the module, or read it from the configuration, and use that
    name here.
steer:
  resume: false
defaults:
  severity: block
examples:
  fail:
    - |
      def train():
          rate = 0.001
    - |
      def fetch(retry=True):
          return retry
    - |
      def wait():
          sleep(30)
  pass:
    - |
      RATE = 0.001

      def train():
          return RATE * 1 - 0.0 + 0x0
    - |
      def greet(name):
          """Say hello."""
          print("Hello", f"{name:>10} {2 * 3}")
          return {"size": -5}
