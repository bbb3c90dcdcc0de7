"""The one Node process that checks code for this Python process. It starts when it is first needed."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import threading

PACKAGE = os.path.abspath(os.path.join(os.path.dirname(__file__), "..", "..", "..", ".."))
CLI = os.path.join(PACKAGE, "dist", "cli.js")


class CheckFailed(Exception):
    """No verdict could be had."""


class Checker:
    def __init__(self, schema: str | None) -> None:
        self._command = [os.environ.get("GUIDERAIL_NODE") or "node", CLI, "serve-checks"]
        self._command += ["--schema", schema] if schema else []
        self._environment = dict(os.environ)
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        atexit.register(self._stop)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._disown)

    def ask(self, request: dict[str, object]) -> dict:
        with self._lock:
            try:
                process = self._process = self._process or self._start()
                process.stdin.write(json.dumps(request).encode() + b"\n")
                process.stdin.flush()
                reply = json.loads(process.stdout.readline())
            except (OSError, ValueError) as error:
                self._stop()
                cure = "Put Node 20 or later on PATH, or set GUIDERAIL_NODE."
                raise CheckFailed(f"the checker gave no answer ({error}). {cure}") from None
            except BaseException:
                # After an interrupt, the reply still to come would be taken for the next file's.
                self._stop()
                raise
        if "error" in reply:
            raise CheckFailed(reply["error"])
        return reply

    def _start(self) -> subprocess.Popen[bytes]:
        # In a session of its own, so that Ctrl-C is the program's alone.
        pipe = subprocess.PIPE
        return subprocess.Popen(self._command, stdin=pipe, stdout=pipe, env=self._environment, start_new_session=True)

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.communicate()

    def _disown(self) -> None:
        """A forked child must not read its parent's replies."""
        process, self._process, self._lock = self._process, None, threading.Lock()
        if process:
            process.returncode = 0
            process.stdin.close()
            process.stdout.close()
