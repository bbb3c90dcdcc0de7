"""Adds to python-undocumented.txt the public names that this Python's standard modules have and typeshed lacks.

Run it after a build, from the repository's top, with each version of Python that is at hand.
"""

import importlib
import json
import warnings
from pathlib import Path

LIST = Path(__file__).with_name("python-undocumented.txt")
ACT_WHEN_IMPORTED = {"antigravity", "this"}


def main() -> None:
    warnings.simplefilter("ignore")
    index = json.loads(Path("dist/python-index.json").read_text())
    rows = {module: set(names) for module, *names in map(str.split, LIST.read_text().splitlines())}
    for module, text in index.items():
        known = set(text.split())
        if "*" in known or module in ACT_WHEN_IMPORTED:
            continue
        try:
            names = vars(importlib.import_module(module))
        except (ImportError, AssertionError, ValueError):
            continue  # It is for another platform or version.
        new = {name for name in names if name[0] != "_" and name not in known and f"{module}.{name}" not in index}
        rows.setdefault(module, set()).update(new)
    LIST.write_text("".join(f"{module} {' '.join(sorted(names))}\n" for module, names in sorted(rows.items()) if names))


if __name__ == "__main__":
    main()
