"""Reads pairs of Python code as JSON, and prints whether each keeps its tree."""

import ast
import json
import sys
import warnings

DEFINITIONS = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def imports_types(node: ast.stmt) -> bool:
    """Tell whether a statement is an import from `typing`, which annotations need."""
    return isinstance(node, ast.ImportFrom) and node.module == "typing"


def behaviour(code: str) -> str:
    """Dump the tree of code that compiles, without its docstrings and annotations."""
    compile(code, "code", "exec")
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, DEFINITIONS):
            if ast.get_docstring(node) is not None:
                node.body[0] = ast.Pass()
            node.body = [one for one in node.body if not imports_types(one)]
        for field in ("annotation", "returns"):
            if hasattr(node, field):
                setattr(node, field, None)
    return ast.dump(tree)


def compare(before: str, after: str) -> str:
    """Give "same", "different", or "broken" if the new code does not compile."""
    expected = behaviour(before)
    try:
        return "same" if behaviour(after) == expected else "different"
    except SyntaxError:
        return "broken"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    json.dump([compare(*pair) for pair in json.load(sys.stdin.buffer)], sys.stdout)
