"""For each program in a JSON list on stdin: the lines on which CPython's tokenizer ends a logical line."""

import io
import json
import sys
import tokenize


def logical_lines(code: str) -> list[int]:
    compile(code, "fuzz", "exec")
    tokens = tokenize.generate_tokens(io.StringIO(code).readline)
    return [token.start[0] for token in tokens if token.type == tokenize.NEWLINE]


json.dump([logical_lines(code) for code in json.load(sys.stdin.buffer)], sys.stdout)
