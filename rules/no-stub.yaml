name: No stub
description: >-
  A stub hands the work back to the reader, in a file that looks finished. It is a comment such as "your code here" with
  no code under it, or a function that has a TODO and does nothing. Abstract methods, protocols, overloads, hooks that
  say why they are empty and a TODO beside real code are no stubs.
brief: leave no stub for the reader
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: stubs
error:
  message: "StubError: the code is left for the reader to write"
  fix: Write the code that belongs here, and delete the comment.
mend:
  question: >-
    Reply with one code fence that holds the working code to put in their place, with no placeholder. Put any new import
    at the top of that fence.
defaults:
  severity: block
examples:
  fail:
    - |
      def refund(order):
          # TODO: call the payment provider
          raise NotImplementedError
    - |
      def handle(event):
          log(event)
          # Add your logic here
    - language: typescript
      code: |
        export function parse(text: string) {
          // TODO
          throw new Error("Not implemented");
        }
    - language: javascript
      code: |
        button.addEventListener("click", () => {
          // Tu código aquí
        });
  pass:
    - |
      def total(prices):
          # TODO: round to cents
          return sum(prices)
    - |
      class Store(ABC):
          @abstractmethod
          def save(self, item):
              # Implement this
              ...

          def on_saved(self, item):
              """A hook for subclasses."""
              # TODO: pass the old item too
    - language: javascript
      code: |
        function retry(task) {
          // The logic here is the same as in the client.
          return task().catch(task);
        }
