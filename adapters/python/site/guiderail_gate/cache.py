"""Verdicts kept on disk, so that running unchanged code starts no checker."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os

from .checker import CLI, PACKAGE

#: The CLI's entry names the rest of the code by its hash. The assets hold the built-in rules.
VERSION_FILES = [os.path.join(PACKAGE, "package.json"), CLI, os.path.join(PACKAGE, "dist", "load-assets.cjs")]


class Cache:
    """An entry is for one path. It holds while the code, and every file that had a say, are the same."""

    def __init__(self) -> None:
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser(os.path.join("~", ".cache"))
        self._folder = os.environ.get("GUIDERAIL_CACHE") or os.path.join(home, "guiderail")
        self._digests: dict[str, str | None] = {}

    def get(self, key: list[object], source: bytes) -> dict | None:
        try:
            with open(self._path(key), "rb") as file:
                entry = json.load(file)
            unchanged = all(self._digest_of_file(path) == digest for path, digest in entry["inputs"].items())
            return entry if unchanged and entry["source"] == _digest(source) else None
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return None

    def put(self, key: list[object], source: bytes, reply: dict) -> None:
        inputs = {path: self._digest_of_file(path) for path in [*VERSION_FILES, *reply["inputs"]]}
        path = self._path(key)
        temporary = f"{path}.{os.urandom(6).hex()}"
        # A cache that cannot be written only makes the next run slower.
        with contextlib.suppress(OSError):
            os.makedirs(self._folder, mode=0o700, exist_ok=True)
            with open(temporary, "w", encoding="ascii") as file:
                json.dump({**reply, "inputs": inputs, "source": _digest(source)}, file)
            os.replace(temporary, path)

    def _path(self, key: list[object]) -> str:
        return os.path.join(self._folder, _digest(json.dumps([PACKAGE, *key]).encode()) + ".json")

    def _digest_of_file(self, path: str) -> str | None:
        if path not in self._digests:
            try:
                with open(path, "rb") as file:
                    self._digests[path] = _digest(file.read())
            except OSError:
                self._digests[path] = None
        return self._digests[path]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
