"""Judges each of the project's files just before its first statement would run.

It listens for the interpreter's `exec` audit event. A finder on `sys.meta_path` would miss the script itself, pytest's
rewritten modules, `runpy` and `spec_from_file_location`; all of them pass through this event.
"""

from __future__ import annotations

import binascii
import os
import sys
from types import CodeType

from .cache import Cache
from .checker import Checker, CheckFailed
from .project import find_config, is_inside, is_installed

BLOCKED, NOT_CHECKED = 1, 2
_IMPORTERS = {"_frozen_importlib", "importlib._bootstrap", "zipimport"}


class GateError(ImportError):
    """A module was blocked, or could not be checked. The report is already on stderr."""


class Gate:
    def __init__(self, mode: str, launched: bool) -> None:
        self._mode = mode
        #: Started by python_gate itself. Tools start their workers with -c and stdin; only the user's own are gated.
        self._launched = launched
        self._schema = os.environ.get("GATEHOUSE_SCHEMA") or None
        if self._schema and (os.path.exists(self._schema) or os.sep in self._schema):
            self._schema = os.environ["GATEHOUSE_SCHEMA"] = os.path.abspath(self._schema)
        self._checker = Checker(self._schema)
        self._cache = Cache()
        self._outcomes: dict[tuple[str, bytes], int] = {}
        self._here = os.path.join(os.getcwd(), "<code>")
        program = (getattr(sys, "argv", None) or [""])[0]
        self._script = os.path.abspath(program) if os.path.isfile(program) else None
        self._roots = [os.path.dirname(path) for path in (self._here, self._script) if path]

    def announce(self) -> None:
        try:
            schema = self._verdict(self._script or self._here, None)["schema"]
        except CheckFailed as error:
            if self._failed(error):
                os._exit(NOT_CHECKED)
            schema = "unknown"
        _report(f"GUIDERAIL ACTIVE | Mode: {self._mode.upper()} | Schema: {schema}\n")

    def audit(self, event: str, arguments: tuple) -> None:
        if event == "exec":
            code = arguments[0]
            if isinstance(code, CodeType) and code.co_name == "<module>" and not code.co_filename.startswith("<"):
                self._admit_file(os.path.abspath(code.co_filename))
        elif event == "cpython.run_command" and self._launched:
            self.admit_inline(os.fsencode(arguments[0]))
        elif event == "cpython.run_stdin" and self._launched and not os.isatty(0) and not sys.flags.interactive:
            self.admit_inline(_peek_stdin())

    def admit_inline(self, source: bytes) -> None:
        outcome = self._judge(self._here, source, inline=True)
        if outcome:
            raise SystemExit(outcome)

    def _admit_file(self, path: str) -> None:
        if is_installed(path) or not (path == self._script or self._is_own_module(path)):
            return
        caller = sys._getframe(1).f_back
        try:
            with open(path, "rb") as file:
                source = file.read()
        except OSError as error:
            # Anyone may compile text under a made-up name. Only an import must have a file behind it.
            imported = caller is None or caller.f_globals.get("__name__") in _IMPORTERS
            outcome = self._failed(CheckFailed(f"{path}: cannot read its source: {error.strerror}")) if imported else 0
        else:
            outcome = self._judge(path, source)
        if outcome and (caller is None or caller.f_locals.get("mod_name") == "__main__"):
            raise SystemExit(outcome)
        if outcome:
            raise GateError(f"{path} {'is blocked by the gate' if outcome == BLOCKED else 'could not be checked'}")

    def _is_own_module(self, path: str) -> bool:
        if not path.endswith((".py", ".pyw")):
            return False
        return bool(self._schema or find_config(os.path.dirname(path))) or any(is_inside(path, r) for r in self._roots)

    def _judge(self, path: str, source: bytes, inline: bool = False) -> int:
        """The exit code that the code has earned, or 0 if it may run."""
        if (path, source) not in self._outcomes:
            try:
                verdict = self._verdict(path, source, inline)
            except CheckFailed as error:
                return self._failed(error)
            _report(verdict["report"])
            self._outcomes[path, source] = BLOCKED if verdict["blocked"] and self._mode == "hard" else 0
        return self._outcomes[path, source]

    def _verdict(self, path: str, source: bytes | None, inline: bool = False) -> dict:
        config = find_config(os.path.dirname(path))
        key = [path, source is None, self._mode, self._schema, config, os.environ.get("GATE_HOME")]
        verdict = self._cache.get(key, source or b"")
        if verdict is None:
            request = {"path": path, "inline": inline, "enforced": self._mode == "hard"}
            if source is not None:
                request["source"] = binascii.b2a_base64(source).decode()
            verdict = self._checker.ask(request)
            self._cache.put(key, source or b"", verdict)
        return verdict

    def _failed(self, error: CheckFailed) -> int:
        _report(f"guiderail: {error}\n")
        return NOT_CHECKED if self._mode == "hard" else 0


def _report(text: str) -> None:
    if text and sys.stderr:
        sys.stderr.write(text)
        sys.stderr.flush()


def _peek_stdin() -> bytes:
    """Read the program on stdin, and leave it there for Python to read again."""
    import tempfile

    with open(0, "rb", closefd=False) as stdin, tempfile.TemporaryFile() as copy:
        source = stdin.read()
        copy.write(source)
        copy.flush()
        os.dup2(copy.fileno(), 0)
    os.lseek(0, 0, os.SEEK_SET)
    return source


_gate: Gate | None = None


def install() -> Gate | None:
    """Install the hook once, unless GATEHOUSE_MODE is off or unset."""
    global _gate
    mode = os.environ.get("GATEHOUSE_MODE") or "off"
    if mode not in ("hard", "soft", "off"):
        raise ValueError(f'GATEHOUSE_MODE is "{mode}". Set it to hard, soft or off.')
    if _gate is None and mode != "off":
        os.environ.pop("PYTHON_GATE_TRIED", None)
        launched = os.environ.pop("PYTHON_GATE_LAUNCHED", None) is not None
        _gate = Gate(mode, launched)
        if launched:
            _gate.announce()
        sys.addaudithook(_gate.audit)
    return _gate
