name: No weakened test
description: >-
  An edit that skips a test or deletes an assertion makes the suite pass without making the code right. Only edits to
  files of tests are looked at, and an assertion that is changed or moved does not count.
brief: skip no test and delete no assertion
languages: [python, typescript, javascript]
check:
  type: edit_check
  check: weakened_test
error:
  message: "WeakenedTestWarning: {problem}"
  fix: "{cure}"
steer:
  resume: false
mend: false
defaults:
  severity: warn
examples:
  fail:
    - before: |
        def test_total():
            assert total([1, 2]) == 3
      code: |
        @pytest.mark.skip(reason="flaky")
        def test_total():
            assert total([1, 2]) == 3
    - language: typescript
      before: |
        expect(reply.status).toBe(200);
        expect(reply.body).toEqual(user);
      code: |
        expect(reply.status).toBe(200);
        // expect(reply.body).toEqual(user);
  pass:
    - before: |
        assert cart.size == 2
        assert cart.total == 3
      code: |
        assert cart.total == Decimal(3)
        assert cart.size == 2
    - language: typescript
      before: |
        const page = query.limit(10);
      code: |
        const page = query.skip(10).limit(10);
