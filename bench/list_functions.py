"""Print each long top-level function and method of some sources, as a file of its own.

Usage: list_functions.py FEWEST_STATEMENTS < [source]. Both lists are JSON.
"""

import ast
import json
import sys
import warnings
from collections.abc import Iterator


def long_functions(source: str, fewest: int) -> Iterator[str]:
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError):
        return
    lines = source.split("\n")
    candidates = [("", node) for node in statements]
    candidates += [("class C:\n", node) for top in statements if isinstance(top, ast.ClassDef) for node in top.body]
    for opening, node in candidates:
        is_function = isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef))
        if is_function and len([inner for inner in ast.walk(node) if isinstance(inner, ast.stmt)]) >= fewest:
            start = (node.decorator_list or [node])[0].lineno - 1
            yield opening + "".join(f"{line}\n" for line in lines[start : node.end_lineno])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    json.dump([one for source in json.load(sys.stdin) for one in long_functions(source, int(sys.argv[1]))], sys.stdout)
