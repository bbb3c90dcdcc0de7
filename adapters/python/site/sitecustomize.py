"""Python imports this at start-up when its folder is on PYTHONPATH. It installs the gate's hook."""

import importlib.machinery
import importlib.util
import os
import sys


def install_gate() -> None:
    mode = os.environ.get("GATEHOUSE_MODE") or "off"
    if mode == "off":
        return
    try:
        if sys.hexversion < 0x03090000:
            raise RuntimeError("it needs Python 3.9 or later")
        from guiderail_gate.hook import install

        install()
    except Exception as error:
        print("guiderail: the gate could not start:", error, file=sys.stderr, flush=True)
        # Python would report the error and run the program all the same.
        if mode != "soft":
            os._exit(2)


def run_shadowed() -> None:
    """Run the sitecustomize that this one hides, if there is one."""
    own = os.path.dirname(os.path.realpath(__file__))
    others = [path for path in sys.path if os.path.realpath(path) != own]
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", others)
    if spec and spec.loader and not os.path.isdir(os.path.join(os.path.dirname(spec.origin), "guiderail_gate")):
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


install_gate()
run_shadowed()
