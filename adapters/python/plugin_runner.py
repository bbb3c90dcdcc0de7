"""Runs a rule's Python plugin: one line of JSON in, one out, until stdin closes."""

from __future__ import annotations

import importlib.util
import json
import os
import sys
import traceback
from functools import cache
from types import ModuleType, SimpleNamespace


@cache
def load(path: str) -> ModuleType:
    # The plugin can import its neighbours.
    sys.path[0] = os.path.dirname(path)
    spec = importlib.util.spec_from_file_location("guiderail_plugin", path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def answer(path: str, name: str, analyzer: dict[str, object] | None = None) -> str:
    try:
        check = getattr(load(path), name, None)
        if not callable(check):
            return json.dumps({"error": f'it has no function "{name}"'})
        result = check(SimpleNamespace(**analyzer)) if analyzer else []
        return json.dumps({"result": list(result) if hasattr(result, "__next__") else result}, default=str)
    except BaseException as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
        place = f"line {lines[-1]}: " if lines else ""
        return json.dumps({"error": f"{place}{type(error).__name__}: {error}"})


def main() -> None:
    # The plugin gets neither stream, so that its own input and output cannot be taken for ours.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    for line in requests:
        print(answer(**json.loads(line)), file=replies, flush=True)


main()
