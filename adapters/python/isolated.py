"""Runs a program under the gate when its flags (-E, -I, -S) keep Python from importing sitecustomize.

python_gate starts this with the user's arguments. It starts itself again under the user's flags, and then runs the
program with runpy.
"""

from __future__ import annotations

import os
import runpy
import sys

SECOND_STAGE = "--gate-run"


def split_arguments(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Separate the interpreter's flags, one a word, from the program: `-c CODE`, `-m NAME` or a path, and the rest."""
    flags: list[str] = []
    rest = list(arguments)
    while rest and rest[0].startswith("-") and rest[0] != "-":
        word = rest.pop(0)
        if word == "--":
            break
        if word.startswith("--"):
            flags += [word, *([rest.pop(0)] if word == "--check-hash-based-pycs" and rest else [])]
            continue
        for index, letter in enumerate(word[1:], 2):
            attached = [word[index:]] if word[index:] else []
            if letter in "cm":
                return flags, [f"-{letter}", *attached, *rest]
            flags.append(f"-{letter}")
            if letter in "WX":
                flags += attached or ([rest.pop(0)] if rest else [])
                break
    return flags, rest


def run(program: list[str]) -> None:
    # Python put this file's folder first, unless told to put nothing there.
    has_first_path = not (sys.flags.isolated or getattr(sys.flags, "safe_path", False))
    sys.path.insert(0, os.path.join(os.path.dirname(__file__), "site"))
    from guiderail_gate.hook import install

    sys.argv = program[1:] if program[0] in ("-c", "-m") else program
    gate = install()
    del sys.path[0]
    if has_first_path:
        sys.path[0] = "" if program[0] in ("-c", "-m", "-") else os.path.dirname(os.path.realpath(program[0]))

    if program[0] == "-m":
        runpy.run_module(program[1], run_name="__main__", alter_sys=True)
    elif program[0] in ("-c", "-"):
        source = os.fsencode(program[1]) if program[0] == "-c" else sys.stdin.buffer.read()
        sys.argv[0] = program[0]
        if gate:
            gate.admit_inline(source)
        exec(compile(source, "<string>", "exec", dont_inherit=True), {"__name__": "__main__"})
    else:
        runpy.run_path(program[0], run_name="__main__")


def main() -> None:
    arguments = sys.argv[1:]
    if arguments[0] == SECOND_STAGE:
        run(arguments[1:])
        return
    flags, program = split_arguments(arguments)
    if {"-E", "-I", "-S"} & set(flags) and program not in (["-c"], ["-m"]):
        if not program and sys.stdin.isatty():
            flags.append("-i")
            program = ["-c", ""]
        arguments = [*flags, __file__, SECOND_STAGE, *(program or ["-"])]
    os.execv(sys.executable, [sys.executable, *arguments])


main()
