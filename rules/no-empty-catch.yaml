name: No empty catch
description: "An empty `catch` hides every error. A comment that gives the reason counts as a body; a linter's directive, a TODO or an elision does not."
brief: no empty catch
languages: [typescript, javascript]
check:
  type: ast_check
  check: empty_catch
error:
  message: "EmptyCatchError: this 'catch' hides every error"
  fix: "Handle the error, log it, or throw it again."
defaults:
  severity: block
examples:
  fail:
    - |
      try {
        run();
      } catch (error) {}
    - |
      try {
        run();
      } catch {
        // eslint-disable-line no-empty
      }
  pass:
    - |
      try {
        run();
      } catch (error) {
        console.error(error);
      }
    - |
      try {
        unlink(path);
      } catch {
        // It is gone already.
      }
