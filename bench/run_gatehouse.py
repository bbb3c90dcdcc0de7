"""Print Gatehouse's (rule, line) list for each file, as JSON lines: run_gatehouse.py CONFIG FILE..."""

import contextlib
import io
import json
import sys
import tokenize

import gatehouse

for path in sys.argv[2:]:
    with tokenize.open(path) as file, contextlib.redirect_stderr(io.StringIO()):
        try:
            result = gatehouse.scan_file(file.read(), path, sys.argv[1], skip_scope=True)
            found = [f"{violation.rule_id}:{violation.line}" for violation in result.violations]
        except Exception as error:
            found = ["valid-syntax" if "Parse" in type(error).__name__ else f"crash: {error!r}"]
    print(json.dumps(found))
