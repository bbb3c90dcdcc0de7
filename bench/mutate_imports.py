"""Writes copies of a project's files, each with one import or module attribute made wrong, and lists them as JSON.

Usage: mutate_imports.py FOLDER SEED COUNT. It also writes a pyproject.toml that declares what the project imports.
Python itself says whether a name is wrong, so this imports the project's modules.
"""

import ast
import contextlib
import importlib
import importlib.util
import json
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

SYNONYMS = [
    ["get", "fetch", "load", "read", "parse"],
    ["create", "make", "build", "new"],
    ["error", "exception", "failure"],
    ["utils", "util", "helpers", "tools"],
    ["base", "abstract", "core"],
    ["is", "has", "check"],
    ["path", "file", "dir"],
    ["remove", "delete", "drop"],
    ["text", "string", "str"],
    ["join", "concat", "merge"],
]
ADDED_WORDS = ["utils", "safe", "async", "base", "default", "all", "helper"]


class Site(NamedTuple):
    """A name in a file, and the module that has it. A package has no such module."""

    kind: str
    file: Path
    node: ast.AST
    owner: str
    name: str


def load(name: str) -> ModuleType | None:
    if "__main__" in name:
        return None
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit):
        return None


def exists(owner: str, name: str) -> bool:
    try:
        module = load(owner) if owner else None
        if module and (hasattr(module, name) or not hasattr(module, "__path__")):
            return hasattr(module, name)
        return importlib.util.find_spec(f"{owner}.{name}".lstrip(".")) is not None
    except Exception:
        return False


def sites_in(file: Path, tree: ast.AST, package: str) -> Iterator[Site]:
    """An import under `try` is left out, since the code allows for its failure."""
    nodes = list(ast.walk(tree))
    tried = {inner for node in nodes if isinstance(node, ast.Try) for inner in ast.walk(node)}
    rebound = {node.id for node in nodes if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)}
    rebound |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    imported = {}
    for node in nodes:
        if node in tried or not isinstance(node, (ast.Import, ast.ImportFrom)):
            continue
        for alias in node.names:
            if isinstance(node, ast.Import):
                module, top = alias.name, alias.name.split(".")[0]
                imported[alias.asname or top] = module if alias.asname else top
            else:
                module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                imported[alias.asname or alias.name] = f"{module}.{alias.name}"
                if alias.name == "*" or module == "__future__":
                    continue
                yield Site("imported name", file, alias, module, alias.name)
            owner, _, last = module.rpartition(".")
            if getattr(node, "module", True) and alias is node.names[0]:
                yield Site("submodule" if owner else "package", file, node, owner, last)
    for node in nodes:
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load):
            root, *rest = ast.unparse(node.value).split(".")
            if root in imported and root not in rebound and all(part.isidentifier() for part in rest):
                yield Site("attribute", file, node, ".".join([imported[root], *rest]), node.attr)


def wrong_name(site: Site, chance: random.Random) -> str:
    """A synonym, a dropped or an added word, or a name from a sibling module."""
    is_camel = site.name[0].isupper() and not site.name.isupper()
    words = re.findall(r"[A-Z]+[^A-Z]*", site.name) if is_camel else site.name.split("_")
    variants = [[*words, chance.choice(ADDED_WORDS)], [chance.choice(ADDED_WORDS), *words]]
    at = chance.randrange(len(words))
    if len(words) > 1:
        variants.append(words[:at] + words[at + 1 :])
    for index, word in enumerate(words):
        for group in (group for group in SYNONYMS if word.lower() in group):
            variants.append([*words[:index], chance.choice(group), *words[index + 1 :]])
    names = ["".join(word[:1].upper() + word[1:] for word in one) if is_camel else "_".join(one) for one in variants]
    names = [name.upper() if site.name.isupper() else name for name in names]
    parent = site.owner.rpartition(".")[0]
    siblings = sorted(name for name in sys.modules if name.rpartition(".")[0] == parent and name != site.owner)
    if site.kind in ("imported name", "attribute") and siblings:
        public = [name for name in dir(sys.modules[chance.choice(siblings)]) if not name.startswith("_")]
        names += chance.sample(public, min(1, len(public)))
    return chance.choice(names)


def mutate(site: Site, name: str) -> str | None:
    """Gives the file's text with the name replaced, unless that is no longer valid code."""
    lines = site.file.read_bytes().split(b"\n")
    row = (site.node.end_lineno if site.kind == "attribute" else site.node.lineno) - 1
    if site.kind == "attribute":
        start = site.node.end_col_offset - len(site.name)
    elif site.kind == "imported name":
        start = site.node.col_offset
    else:
        found = re.compile(rb"\b%s(?=[\s,]|$)" % site.name.encode()).search(lines[row], site.node.col_offset)
        if not found:
            return None
        start = found.start()
    lines[row] = lines[row][:start] + name.encode() + lines[row][start + len(site.name) :]
    try:
        text = b"\n".join(lines).decode()
        ast.parse(text)
    except (SyntaxError, ValueError):
        return None
    return text


def main(folder: Path, seed: str, count: int) -> list[dict[str, str]]:
    sys.path.insert(0, str(folder))
    # A package that cannot be imported would yield only mutants of the standard library, which are the easiest.
    for package in folder.glob("*/__init__.py"):
        importlib.import_module(package.parent.name)
    chance = random.Random(seed)
    files = sorted(folder.rglob("*.py"))
    text = "\n".join(file.read_text(errors="replace") for file in files)
    tops = set(re.findall(r"^\s*(?:from (\w+)[\w.]* import |import (\w+)(?:[.,]| as |\s*$|\s+#))", text, re.M))
    needed = {a or b for a, b in tops} - sys.stdlib_module_names - {path.stem for path in folder.iterdir()}
    declared = json.dumps(sorted(name for name in needed if name[0] != "_"))
    (folder / "pyproject.toml").write_text(f'[project]\nname = "copy"\nversion = "0"\ndependencies = {declared}\n')

    sites = []
    # A mutant is a new file beside the original, which a package's `__init__.py` cannot be.
    modules = [file for file in files if file.name != "__init__.py"]
    for file in chance.sample(modules, min(count, len(modules))):
        with contextlib.suppress(SyntaxError, ImportError):
            sites += sites_in(file, ast.parse(file.read_bytes()), ".".join(file.parent.relative_to(folder).parts))
    chance.shuffle(sites)
    mutants = []
    for site in sites:
        if len(mutants) == count:
            break
        if (site.owner and not load(site.owner)) or not exists(site.owner, site.name):
            continue
        name = wrong_name(site, chance)
        code = name.isidentifier() and not exists(site.owner, name) and mutate(site, name)
        if code:
            path = site.file.with_name(f"mutant_{len(mutants)}.py")
            path.write_text(code)
            mutants.append({"file": str(path), "kind": site.kind, "owner": site.owner, "was": site.name, "name": name})
    return mutants


if __name__ == "__main__":
    with contextlib.redirect_stdout(sys.stderr):
        made = main(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
    print(json.dumps(made))
