"""Print, as JSON lines, Python files and whether CPython compiles them: as they are, or damaged at random.

damage.py whole            every file of this interpreter's standard library, tests included
damage.py COUNT SEED       COUNT of its files, each with one random edit
"""

import json
import random
import re
import sys
import sysconfig
import tokenize
import warnings
from collections.abc import Iterator
from pathlib import Path

TOKEN = re.compile(r"\w+|[^\w\s]")
INSERTS = [
    *"()[]{}:,.=*@'\"\\;!$\t ",
    *("**", ":=", "->", "0", "f", "if ", "else ", "for ", "in ", "not ", "as ", "lambda ", "await ", "async "),
    *("yield ", "return ", "break", "global ", "nonlocal ", "del ", "import ", "None"),
]


def sources() -> Iterator[tuple[str, str]]:
    root = Path(sysconfig.get_path("stdlib"))
    for path in sorted(root.rglob("*.py")):
        if "site-packages" in path.parts:
            continue
        try:
            with tokenize.open(path) as file:
                yield str(path.relative_to(root)), file.read()
        except (SyntaxError, UnicodeDecodeError):
            continue


def damage(source: str, rng: random.Random) -> str:
    lines = source.split("\n")
    row = rng.choice([i for i, line in enumerate(lines) if line.strip() and not line.lstrip().startswith("#")])
    line = lines[row]
    start, end = rng.choice([match.span() for match in TOKEN.finditer(line)])
    other = rng.choice(lines)
    lines[row : row + 1] = rng.choice(
        [
            [],
            [line, line],
            [line, line[: len(line) - len(line.lstrip())] + other.lstrip()],
            [" " * rng.choice([1, 4]) + line],
            [line[rng.choice([1, 4]) :]],
            [line[:start] + line[end:]],
            [line[:start] + rng.choice(INSERTS) + line[start:]],
            [line[:start] + rng.choice(INSERTS) + line[end:]],
            [line[:start], line[start:]],
            [line[:start]],
        ]
    )
    return "\n".join(lines)


def emit(name: str, source: str) -> None:
    try:
        compile(source, name, "exec", dont_inherit=True)
        error = None
    except (SyntaxError, ValueError) as caught:
        error = str(caught)
    print(json.dumps({"name": name, "source": source, "error": error}))


def main() -> None:
    warnings.simplefilter("ignore")
    if sys.argv[1] == "whole":
        for name, source in sources():
            emit(name, source)
        return
    rng = random.Random(int(sys.argv[2]))
    files = [(name, source) for name, source in sources() if 300 < len(source) < 40_000 and "def " in source]
    for _ in range(int(sys.argv[1])):
        name, source = rng.choice(files)
        emit(name, damage(source, rng))


if __name__ == "__main__":
    main()
