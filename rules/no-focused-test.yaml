name: No focused test
description: A focused test switches the other tests off, so the suite passes without running them.
brief: no .only in tests
languages: [typescript, javascript]
check:
  type: ast_check
  check: focused_tests
error:
  message: "FocusedTestError: '{name}' keeps the other tests from running"
  fix: Declare the test without the focus.
defaults:
  severity: block
examples:
  fail:
    - code: |
        describe.only("cart", () => {
          fit("starts empty", () => expect(cart.size).toBe(0));
          test.only.each([1, 2])("takes %i", (count) => {
            cart.add(count);
          });
        });
      fixed: |
        describe("cart", () => {
          it("starts empty", () => expect(cart.size).toBe(0));
          test.each([1, 2])("takes %i", (count) => {
            cart.add(count);
          });
        });
  pass:
    - |
      const child = Children.only(children);
      const line = fit(points, (point) => point.x);
      context.only("admins");
      if (test.only) run(test);
