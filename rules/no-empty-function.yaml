name: No empty function
description: "A function has more in its body than a docstring, `pass` or `...`. Overloads, abstract methods and protocols are exempt."
brief: give every function a real body
check:
  type: ast_check
  check: empty_functions
error:
  message: "EmptyFunctionError: '{function_name}' does nothing"
  fix: "Write the body of '{function_name}'."
defaults:
  severity: block
examples:
  fail:
    - |
      def area(side):
          """Return the area."""
    - |
      def area(side):
          pass
    - |
      class Shape:
          def area(self): ...
  pass:
    - |
      def area(side):
          """Return the area."""
          return side * side
    - |
      @overload
      def area(side: int) -> int: ...
    - |
      class Shape(ABC):
          @abc.abstractmethod
          def area(self):
              pass
    - |
      class Sized(Protocol[T]):
          def size(self): ...
