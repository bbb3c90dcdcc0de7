name: No empty promise catch
description: "An empty `.catch` hides every error. It is fine with a comment that gives the reason, on cleanup, and on a promise that is kept."
brief: no empty .catch
languages: [typescript, javascript]
check:
  type: ast_check
  check: empty_promise_catch
error:
  message: "EmptyCatchError: this '.catch' hides every error"
  fix: >-
    Handle the error or log it, or remove the '.catch'.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, with the error handled or logged.
defaults:
  severity: block
examples:
  fail:
    - language: typescript
      code: |
        saveOrder(order).catch(() => {});
    - language: typescript
      code: |
        await fetch(url)
          .then(show)
          .catch(function (error) {});
  pass:
    - language: typescript
      code: |
        saveOrder(order).catch((error) => console.error(error));
    - language: typescript
      code: |
        ping().catch(() => {
          // The next ping tries again.
        });
    - language: typescript
      code: |
        await reader.cancel().catch(() => {});
    - language: typescript
      code: |
        const loading = load();
        loading.catch(() => {});
