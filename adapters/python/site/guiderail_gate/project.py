"""Which files are the project's own."""

from __future__ import annotations

import os
import site
import sys
from functools import cache

CONFIG_NAME = ".gate_schema.yaml"
_INSTALLED_FOLDERS = {"site-packages", "dist-packages", "node_modules"}
_FOREIGN = [
    os.path.dirname(os.__file__),
    os.path.dirname(os.path.dirname(os.path.dirname(__file__))),
    # Where the launchers of installed tools, such as pytest, are.
    *(os.path.join(base, name) for base in (sys.prefix, site.getuserbase()) for name in ("bin", "Scripts")),
]


@cache
def find_config(folder: str) -> str | None:
    path, parent = os.path.join(folder, CONFIG_NAME), os.path.dirname(folder)
    return path if os.path.exists(path) else None if parent == folder else find_config(parent)


def is_inside(path: str, folder: str) -> bool:
    return path.startswith(os.path.join(folder, ""))


def is_installed(path: str) -> bool:
    """Whether the file belongs to Python, to a package or to Guiderail."""
    if not _INSTALLED_FOLDERS.isdisjoint(path.split(os.sep)) or any(is_inside(path, folder) for folder in _FOREIGN):
        return True
    # Some distributions link parts of the standard library in from elsewhere.
    return os.path.basename(path) == "sitecustomize.py" and is_inside(path, "/etc")
