"""Judge code against a project's conventions, without Guiderail's own reader.

Usage: judge_conventions.py RUFF < {"conventions": {choice: way}, "blocks": [code]}
Prints, as JSON, who judged each convention, and the conventions that each block departs from.
"""

from __future__ import annotations

import ast
import json
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
RETURN_RULES = ["ANN201", "ANN202", "ANN205", "ANN206"]

# By choice and way: Ruff's rules, and the setting that they need.
RUFF: dict[tuple[str, str], tuple[list[str], str | None]] = {
    ("quotes", "double"): (["Q000"], "inline-quotes='double'"),
    ("quotes", "single"): (["Q000"], "inline-quotes='single'"),
    ("triple-quotes", "double"): (["Q001"], "multiline-quotes='double'"),
    ("triple-quotes", "single"): (["Q001"], "multiline-quotes='single'"),
    ("docstring-quotes", "triple-double"): (["Q002", "D300"], "docstring-quotes='double'"),
    ("docstring-quotes", "triple-single"): (["Q002"], "docstring-quotes='single'"),
    ("short-docstring-layout", "same-line"): (["D200"], None),
    ("docstring-opening", "same-line"): (["D212"], None),
    ("docstring-opening", "next-line"): (["D213"], None),
    ("docstring-closing", "own-line"): (["D209"], None),
    ("function-docstrings", "documented"): (["D103"], None),
    ("method-docstrings", "documented"): (["D102"], None),
    ("parameter-annotations", "annotated"): (["ANN001", "ANN002", "ANN003"], None),
    ("return-annotations", "annotated"): (RETURN_RULES, None),
    ("union-types", "bar"): (["UP007", "UP045"], None),
    ("postponed-union-types", "bar"): (["UP007", "UP045"], None),
    ("string-formatting", "f-string"): (["UP031", "UP032"], None),
    ("function-names", "snake-case"): (["N802"], None),
    ("local-names", "snake-case"): (["N806"], None),
    ("list-building", "comprehension"): (["PERF401"], None),
    ("reporting", "logger"): (["T201"], None),
    ("paths", "pathlib"): (["PTH"], None),
}

SECTION_MARKS = {
    "sphinx": r"^\s*:(param|type|returns?|rtype|raises?)\b",
    "epytext": r"^\s*@(param|type|returns?|rtype|raises?)\b",
    "google": r"^\s*(Args|Arguments|Parameters|Returns?|Yields|Raises):",
    "numpy": r"^\s*(Parameters|Returns|Yields|Raises|Examples)\n\s*---",
    "underlined": r"^\s*(Parameters|Returns|Yields|Raises|Examples)\n\s*===",
}


def docstrings(tree: ast.Module) -> Iterator[ast.Constant]:
    for node in ast.walk(tree):
        if isinstance(node, (ast.Module, ast.ClassDef, *FUNCTIONS)) and ast.get_docstring(node):
            yield node.body[0].value


def layouts(tree: ast.Module, is_long: bool) -> set[tuple[bool, bool]]:
    """Whether the text starts below the opening quotes, and ends above the closing ones."""
    texts = [node.value for node in docstrings(tree) if ("\n" in node.value.strip()) == is_long]
    return {(text.lstrip(" ").startswith("\n"), text.rstrip(" \t").endswith("\n")) for text in texts}


def has_other_sections(tree: ast.Module, way: str) -> bool:
    marks = [mark for name, mark in SECTION_MARKS.items() if name != way]
    return any(re.search(mark, node.value, re.M) for node in docstrings(tree) for mark in marks)


def ways_of_formatting(tree: ast.Module) -> set[str]:
    def is_text(node: ast.AST) -> bool:
        return isinstance(node, ast.Constant) and isinstance(node.value, str)

    ways = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.FormattedValue):
            ways.add("f-string")
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod) and is_text(node.left):
            ways.add("percent")
        elif isinstance(node, ast.Attribute) and node.attr == "format" and is_text(node.value):
            ways.add("format")
    return ways


def has_bar_union(tree: ast.Module) -> bool:
    annotations = [getattr(node, field, None) for node in ast.walk(tree) for field in ("annotation", "returns")]
    return any(isinstance(node, ast.BitOr) for one in annotations if one for node in ast.walk(one))


def in_functions(tree: ast.Module) -> list[ast.AST]:
    return [node for function in ast.walk(tree) if isinstance(function, FUNCTIONS) for node in ast.walk(function)]


def is_snake_case(name: str) -> bool:
    return re.search("[a-z0-9]_[a-z]", name) is not None


# By choice, for the ways that Ruff has no rule for: whether a tree departs from the way.
OWN_CHECKS: dict[str, Callable[[ast.Module, str], bool]] = {
    "short-docstring-layout": lambda tree, way: bool(layouts(tree, False) - {(way == "next-line", True)}),
    "docstring-closing": lambda tree, _: any(closes_below for _, closes_below in layouts(tree, True)),
    "docstring-sections": has_other_sections,
    "string-formatting": lambda tree, way: bool(ways_of_formatting(tree) - {way}),
    "union-types": lambda tree, _: has_bar_union(tree),
    "postponed-union-types": lambda tree, _: has_bar_union(tree),
    "function-names": lambda tree, _: any(is_snake_case(n.name) for n in ast.walk(tree) if isinstance(n, FUNCTIONS)),
    "local-names": lambda tree, _: any(
        is_snake_case(n.id) for n in in_functions(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)
    ),
    "list-building": lambda tree, _: any(isinstance(node, ast.ListComp) for node in in_functions(tree)),
    "reporting": lambda tree, _: bool(re.search(r"\blog(ger|ging)?\.\w+\(", ast.unparse(tree))),
    "paths": lambda tree, _: bool(re.search(r"\bPath\(", ast.unparse(tree))),
}


def applies(choice: str, tree: ast.Module, line: int | None) -> bool:
    """Some of Ruff's rules cover more than the convention that they stand for."""
    if choice.endswith("union-types"):
        return ("from __future__ import annotations" in ast.unparse(tree)) == choice.startswith("postponed")
    if choice == "reporting" and line:
        return any(getattr(node, "lineno", None) == line for node in in_functions(tree))
    if choice == "docstring-opening":
        return any(node.lineno == line and "\n" in node.value.strip() for node in docstrings(tree))
    return True


def ruff_findings(ruff: str, folder: str, rules: list[str], setting: str | None) -> list[tuple[int, int]]:
    """The block and the line of each finding."""
    command = [ruff, "check", folder, "--isolated", "--no-cache", "--exit-zero", "--ignore-noqa"]
    command += ["--target-version=py311", "--output-format=json", f"--select={','.join(rules)}"]
    command += ["--config", f"lint.flake8-quotes.{setting}"] if setting else []
    found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return [(int(Path(one["filename"]).stem.removeprefix("block")), one["location"]["row"]) for one in found]


def main() -> None:
    warnings.simplefilter("ignore")
    request = json.load(sys.stdin)
    departures: list[list[str]] = [[] for _ in request["blocks"]]
    trees, judges = {}, {}
    with tempfile.TemporaryDirectory() as folder:
        for index, code in enumerate(request["blocks"]):
            try:
                trees[index] = ast.parse(code)
                Path(folder, f"block{index}.py").write_text(code, encoding="utf-8")
            except (SyntaxError, ValueError):
                departures[index].append("does-not-parse")
        for choice, way in request["conventions"].items():
            if (choice, way) in RUFF:
                judges[choice] = " ".join(RUFF[choice, way][0])
                found = ruff_findings(sys.argv[1], folder, *RUFF[choice, way])
            elif choice in OWN_CHECKS:
                judges[choice] = "ast"
                found = [(index, None) for index, tree in trees.items() if OWN_CHECKS[choice](tree, way)]
            else:
                sys.exit(f"Nothing judges {choice}: {way}. Add it to RUFF or OWN_CHECKS.")
            for index in {index for index, line in found if applies(choice, trees[index], line)}:
                departures[index].append(choice)
    json.dump({"judges": judges, "departures": departures}, sys.stdout)


if __name__ == "__main__":
    main()
