name: Function annotations
description: "Every parameter and every return value has a type annotation. A method's `self` or `cls` needs none."
brief: annotate every parameter and return type
check:
  type: ast_check
  check: missing_annotations
error:
  message: "AnnotationError: {what} of '{function_name}' has no annotation"
  fix: "Give {what} a type annotation."
mend:
  reply: annotations
defaults:
  severity: block
examples:
  fail:
    - |
      def area(side) -> float:
          return side * side
    - |
      def area(side: float):
          return side * side
    - |
      def total(*parts) -> int:
          return sum(parts)
    - |
      class Shape:
          @staticmethod
          def area(side) -> float:
              return side * side
  pass:
    - |
      def area(side: float = 1, *, exact: bool) -> float:
          return side * side
    - |
      class Shape:
          def sides(self) -> int:
              return 4
    - |
      double = lambda side: side * 2
