// Invented packages and module members in Python, judged against a project on disk.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createGuide } from "guiderail";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { fenced } from "./support/answers.js";
import { project } from "./support/project.js";
import { collect } from "./support/streams.js";

const SITE = ".venv/lib/python3.12/site-packages";
const FLASK = { "requirements.txt": "Flask>=3\n" };

beforeEach(() => {
  for (const name of ["VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH"]) vi.stubEnv(name, "");
  return () => vi.unstubAllEnvs();
});

async function messages(code, files = {}, filename = "main.py", schema = "guarded") {
  const guide = await createGuide({ schema, cwd: project(files) });
  const { violations } = await guide.check(code, { filename });
  return violations.filter(({ rule }) => /^no-unknown|^valid/.test(rule)).map(({ message }) => message);
}

/** The last quoted name of each message, which is the one that was not found. */
const unknown = async (...args) =>
  (await messages(...args)).map((message) => /.*'(\w+)'/.exec(message)?.[1] ?? message);

describe("packages", () => {
  test.each([
    ["requirements.txt", "\uFEFF# web\r\n--index-url x\r\nPyYAML==6.0 \\\r\n  --hash=sha256:0\r\n"],
    ["requirements/base.txt", "pyyaml ; python_version > '3'"],
    ["pyproject.toml", '[project]\nname = "a"\ndependencies = ["PyYAML>=6"]'],
    ["pyproject.toml", '[project.optional-dependencies]\nextra = ["pyyaml"]'],
    ["pyproject.toml", '[dependency-groups]\ndev = ["pyyaml", { include-group = "x" }]'],
    ["pyproject.toml", '[tool.poetry.group.dev.dependencies]\npython = "^3.9"\nPyYAML = "^6"'],
    ["Pipfile", '[packages]\npyyaml = "*"'],
    ["Pipfile.lock", '{"default": {"pyyaml": {"version": "==6"}}}'],
    ["uv.lock", '[[package]]\nname = "pyyaml"'],
    ["setup.cfg", "[options]\ninstall_requires =\n    PyYAML>=6\n"],
    ["setup.py", 'setup(install_requires=["PyYAML"])'],
    ["environment.yml", "dependencies:\n  - conda-forge::pyyaml=6\n"],
  ])("are declared by %s: %j", async (name, text) => {
    expect(await unknown("import os, yaml, yaml_magic", { [name]: text })).toEqual(["yaml_magic"]);
  });

  test.each([
    ["beautifulsoup4", "bs4"],
    ["PyJWT", "jwt"],
    ["google-cloud-storage", "google.cloud.storage"],
    ["python-dateutil", "dateutil"],
    ["djangorestframework", "rest_framework"],
    ["django-filter", "django_filters"],
    ["psycopg2-binary", "psycopg2"],
    ["git+https://example.com/team/widgets.git@v1", "widgets"],
    ["flask", "werkzeug"],
    ["some-framework", "pydantic"],
  ])("%s may provide %s", async (requirement, module) => {
    expect(await unknown(`import ${module}`, { "requirements.txt": requirement })).toEqual([]);
  });

  test.each([
    ["no manifest", "import made_up", {}],
    ["only settings for tools", "import made_up", { "pyproject.toml": "[tool.ruff]" }],
    ["computed requirements", "import made_up", { ...FLASK, "setup.py": "setup(install_requires=read())" }],
    ["an included file", "import made_up", { "requirements.txt": "-r deps/a.txt", "deps/a.txt": "made-up" }],
    ["an included file that is out of reach", "import made_up", { "requirements.txt": "-r ../other.txt" }],
    ["try", "try:\n    import made_up\nexcept ImportError:\n    import other", FLASK],
    ["a platform test", "import sys\nif sys.platform == 'win32':\n    pass\nelse:\n    import made_up", FLASK],
    ["a flag", "if speedups is not None:\n    import made_up", FLASK],
    ["a changed path", "import sys\nsys.path.append('x')\nimport made_up", FLASK],
    ["a script's own list", "# /// script\n# dependencies = ['made-up']\n# ///\nimport made_up", FLASK],
    ["old and new standard modules", "import imp, distutils, tomllib, annotationlib, symbol, winreg", FLASK],
    ["local modules", "import a, b, c", { ...FLASK, "a.py": "", "src/b/__init__.py": "", "libs/x/c.py": "" }],
  ])("nothing is said with %s", async (_, code, files) => {
    expect(await unknown(code, files)).toEqual([]);
  });

  test("a virtualenv tells what is installed, and ends the guessing", async () => {
    const outside = project({ "linked.py": "" });
    const files = {
      "requirements.txt": "some-framework",
      [`${SITE}/some_framework-1.0.dist-info/RECORD`]: "",
      [`${SITE}/oddname/__init__.py`]: "",
      [`${SITE}/fast.cpython-312-x86_64-linux-gnu.so`]: "",
      [`${SITE}/linked.pth`]: `${outside}\n`,
      [`${SITE}/__editable___mine_finder.py`]: "MAPPING: dict[str, str] = {'mine': '/somewhere'}",
    };
    expect(await unknown("import oddname, fast, linked, mine, pydantic", files)).toEqual(["pydantic"]);
  });

  test("the nearest name is offered", async () => {
    const [message] = await messages("import request", { "requirements.txt": "requests" });
    expect(message).toContain('Did you mean "requests"?');
  });

  test.each([
    ["pyproject.toml", "[project]\ndependencies = [flask]\n", /pyproject\.toml:2: this is not valid TOML/],
    ["requirements.txt", "flask\npip install rich\n", /requirements\.txt:2: .*one package a line/],
  ])("a broken %s is an error only where the rule blocks", async (name, text, expected) => {
    const error = await messages("import flask", { [name]: text }).catch((error) => error);
    expect(error).toMatchObject({ kind: "config", message: expect.stringMatching(expected) });
    expect(await messages("import made_up", { [name]: text }, "main.py", "recommended")).toEqual([]);
  });
});

describe("members", () => {
  const APP = {
    "src/app/__init__.py": "from .models import *\nfrom . import util\nfrom . import models as tables\n",
    "src/app/models.py": '__all__ = ["User"]\nclass User:\n    size = 1\nclass Hidden: ...\n',
    "src/app/util.py": `"""\nfake = 1\n"""\r\nA, (B, C) = 1, (2, 3)\nD: int\nif A: E = f(key=1)\ndef load():\n    global F\n    F = inner = 1\n`,
  };

  test.each([
    ["import json\njson.parse(a)", "parse"],
    ["import os.path as p\np.is_file", "is_file"],
    ["from os import path\npath.exist", "exist"],
    ["from collections import Any", "Any"],
    ["from datetime.datetime import now, today", "datetime"],
    ["import concurrent.futures\nconcurrent.futures.ThreadPool", "ThreadPool"],
    ["import json\ntry:\n    a = 1\n    json.parse(a)\nexcept Exception:\n    raise", "parse"],
    ["from app import User, Hidden", "Hidden"],
    ["from app.util import A, B, C, D, E, F, load, fake", "fake"],
    ["from app.util import inner", "inner"],
    ["from app.util import key", "key"],
    ["import app.helpers", "helpers"],
    ["import app\napp.util.save()", "save"],
    ["import app\ndef f():\n    return app.tables.Account", "Account"],
    ["from .models import size", "size"],
    ["from .forms import Form", "forms"],
    ["from . import forms", "forms"],
  ])("%j lacks %s", async (code, name) => {
    expect(await unknown(code, APP, "src/app/views.py")).toEqual([name]);
  });

  test.each([
    "import os, asyncio, sys\nos.startfile, os.fork, asyncio.TaskGroup, sys._MEIPASS, os.environ.anything",
    "import calendar, os, tty\ncalendar.mdays, os.sys, tty.tcsetattr",
    "import json\njson = load()\njson.parse",
    "import json\nf = lambda json: json.parse\ng = [json.parse for json in all]",
    "import sys\nsys.mine = 1\nsys.mine",
    "import os\nx = os.pledge if hasattr(os, 'pledge') else None",
    "import os\ntry:\n    a = 1\n    os.pledge()\nexcept AttributeError:\n    a = 2",
    "import datetime\nfrom datetime import *\ndatetime.now()",
    "from app import util\ndef f():\n    return util.late\nutil.late = 1",
    "from app._version import number",
  ])("%j is sound", async (code) => {
    expect(await unknown(code, APP)).toEqual([]);
  });

  test.each([
    "def __getattr__(name): ...",
    "globals().update(table)",
    "import sys\nsys.modules[__name__] = Proxy()",
    "import sys\ndel sys.modules['lib']\ninstall()",
    "@enum.global_enum\nclass Flag(enum.IntFlag):\n    anything = 1",
    "from not_installed import *",
    "from lib import *",
  ])("a module with %j may have any name", async (text) => {
    expect(await unknown("from lib import anything", { "lib.py": text })).toEqual([]);
  });

  test.each([
    "def fill(names):\n    names['anything'] = 1\nfill(locals())",
    "from other import fill\nfill(globals())",
    "g = globals()\ng[key] = 1",
    "def f():\n    globals()[table[key]] = 1",
    "exec(text)",
    "globals()[key], other = 1, 2",
    "def __getattr__(name):\n    if name in TABLE:\n        return 1\n    raise AttributeError(name)",
    "def __getattr__(name):\n    if name == 'a' or other(name):\n        return 1\n    raise AttributeError(name)",
    "def __getattr__(name):\n    if name == 'a':\n        return 1\n    return load(name)",
    "exec(text, globals())",
    "import lib as me\nsetattr(me, key, 1)",
  ])("a module that writes its namespace by %j may have any name", async (text) => {
    expect(await unknown("from lib import anything", { "lib.py": text })).toEqual([]);
  });

  test.each([
    "def go(names):\n    return sorted(names.items())\ngo(locals())",
    "def f(key):\n    g = globals()\n    return key in g and g[key]",
    "space = locals()\nsetattr(space[key], '__module__', 'lib')",
    "for key in locals().copy().items(): ...",
    "space = {}\nexec('from os import *', space)",
    "class Printer: ...\nsetattr(Printer, key, 1)",
    "def f(text):\n    return eval(text, globals())",
  ])("a module with %j has only the names that it shows", async (text) => {
    expect(await unknown("from lib import anything", { "lib.py": text })).toEqual(["anything"]);
  });

  test.each([
    "def __getattr__(name: str) -> int:\n    if name == 'old':\n        return 1\n\n    raise AttributeError(name)",
    "def __getattr__(n):\n  if n == 'a':\n    return 1\n  elif n in ('b', 'old'):\n    return 2\n  else:\n    raise AttributeError",
    "for key in ['a', 'old']:\n    globals()[key] = 1",
    "globals()['old'] = 1",
    "setattr(me, 'old', 1)",
  ])("a module with %j has that name and no other", async (text) => {
    expect(await unknown("from lib import old, anything", { "lib.py": text })).toEqual(["anything"]);
  });

  test.each([
    ["from app import util\ndef start():\n    util.late = 1", []],
    ["import app.util\napp.util.first, app.util.late = 1, 2", []],
    ["from app import (\n  util as u,\n)\nu.late: int = 1", []],
    ["from app import util\nsetattr(util, 'late', 1)", []],
    ["from app import util\nfor key in table: setattr(util, key, 1)", []],
    ["from app import util\nutil.late == 1\nutil.other = setattr(util, 'more', 1)", ["late", "late"]],
    ["from app import models\nmodels.late = 1", ["late", "late"]],
    ["def f(util):\n    util.late = 1", ["late", "late"]],
  ])("another file with %j leaves %j unknown", async (text, expected) => {
    const code = "from app import util\nutil.late\nfrom app.util import late";
    expect(await unknown(code, { ...APP, "tools/start.py": text })).toEqual(expected);
  });

  test.each([
    ["if fast:\n    from app.util import save", ["save"]],
    ["import app, sys\nif sys.platform == 'win32':\n    app.Account", ["Account"]],
    ["if DEBUG:\n    from app import dev_settings", []],
    ["if is_new:\n    from pure import newer", []],
    ["with pytest.raises(ImportError):\n    from app.util import save", []],
    ["import typing\ndef describe_py36():\n    return typing.TupleMeta", []],
  ])("a test excuses only what can differ between machines: %j", async (code, expected) => {
    expect(await unknown(code, { ...APP, [`${SITE}/pure.py`]: "" })).toEqual(expected);
  });

  test.each([
    ["pyproject.toml", '[project]\nrequires-python = ">=3.7, <3.10"', true],
    ["pyproject.toml", '[project]\nrequires-python = "~=3.9.2"', true],
    ["pyproject.toml", '[tool.poetry.dependencies]\npython = "~3.8"', true],
    ["Pipfile", '[requires]\npython_version = "3.9"', true],
    ["setup.cfg", "[options]\npython_requires = ==3.8.*", true],
    ["environment.yml", "dependencies:\n  - python=3.9", true],
    [".python-version", "3.9.18\n", true],
    [".venv/lib/python3.9/site-packages/a.py", "", true],
    [".venv/pyvenv.cfg", "version = 3.9.1", true],
    ["pyproject.toml", '[project]\nrequires-python = ">=3.8"', false],
    ["pyproject.toml", '[project]\nrequires-python = "~=3.8"', false],
    ["pyproject.toml", '[project]\nrequires-python = "<3.10.4"', false],
    ["pyproject.toml", '[tool.poetry.dependencies]\npython = "~3.8 || ^3.11"', false],
    ["pyproject.toml", '[tool.mypy]\npython_version = "3.8"', false],
    [".python-version", "3.9\n3.12\n", false],
  ])("%s with %j keeps a project below Python 3.10: %s", async (name, text, isOld) => {
    const removed = expect.stringContaining('Python 3.10 removed it. Use "collections.abc".');
    expect(await messages("from collections import Mapping", { [name]: text })).toEqual(isOld ? [] : [removed]);
  });

  test("a name that holds a real one is offered that one", async () => {
    expect(await messages("from os.path import joinpath")).toEqual([expect.stringContaining('Did you mean "join"?')]);
  });

  test.each([
    ["try:\n    unknown_name\nexcept Exception:\n    raise", 0],
    ["try:\n    unknown_name()\nexcept Exception:\n    raise", 1],
    ["try:\n    unknown_name\nexcept KeyError:\n    raise", 1],
  ])("a name alone under a broad handler is a test for it: %j", async (code, count) => {
    const guide = await createGuide({ schema: "guarded", cwd: project() });
    const { violations } = await guide.check(code, { filename: "main.py" });
    expect(violations.filter(({ rule }) => rule === "no-undefined-names")).toHaveLength(count);
  });

  test("an installed package is read, unless it is native or shared", async () => {
    const files = {
      [`${SITE}/pure/__init__.py`]: "def get(): ...",
      [`${SITE}/pure/__init__.pyi`]: "def typed(): ...",
      [`${SITE}/pure/fast.abi3.so`]: "",
      [`${SITE}/google/protobuf/__init__.py`]: "",
    };
    const code = "from pure import get, typed, fetch\nfrom pure.fast import x\nfrom google.cloud import storage";
    expect(await unknown(code, files)).toEqual(["fetch"]);
  });

  test("a test that restores a module's attributes adds none", async () => {
    const files = { "lib.py": "", "test_lib.py": "import lib\nfor key in saved: setattr(lib, key, saved[key])" };
    expect(await unknown("from lib import anything", files)).toEqual(["anything"]);
  });

  test("a package that imports its submodule by its full name is followed into it", async () => {
    const files = { "pack/__init__.py": "from pack import inner", "pack/inner.py": "real = 1" };
    expect(await unknown("import pack\npack.inner.real, pack.inner.fake", files)).toEqual(["fake"]);
  });

  test("a local file that is named like another module hides neither", async () => {
    const files = { "site/__init__.py": "", "site/celery.py": "", "site/types.py": "Mine = 1" };
    const code = "from celery import shared_task\nfrom types import Mine, ModuleType";
    expect(await unknown(code, files, "site/tasks.py")).toEqual([]);
  });

  test("a package's own file is judged by its new text", async () => {
    const code = "A = 1\nfrom . import A, util, forms\nfrom .models import User";
    expect(await unknown(code, APP, "src/app/__init__.py")).toEqual(["forms"]);
  });

  test("files that the answer has written count, and its own broken manifest is no error", async () => {
    const guide = await createGuide({ schema: "guarded", cwd: project(FLASK) });
    const answer = [
      fenced("def helper(): ...", "python title=lib.py"),
      fenced("from lib import helper, missing", "python title=main.py"),
      fenced("[project", "toml title=pyproject.toml"),
      fenced("import made_up", "python title=other.py"),
    ];
    const { verdict } = await guide.watch(answer.join("\n")).result;
    const found = verdict.violations.filter(({ rule }) => rule.startsWith("no-unknown"));
    expect(found.map(({ message }) => message)).toEqual([expect.stringContaining("'lib' has no 'missing'")]);
  });

  test("a project that its own lock file lists is still read", async () => {
    const files = { ...APP, "pyproject.toml": '[project]\nname = "app"', "uv.lock": '[[package]]\nname = "app"' };
    expect(await unknown("from app import User, Account", files)).toEqual(["Account"]);
  });

  test("a long-lived guide sees a module change", async () => {
    const cwd = project({ "lib.py": "old = 1" });
    const guide = await createGuide({ schema: "guarded", cwd });
    expect((await guide.check("from lib import newer")).status).toBe("rejected");
    writeFileSync(join(cwd, "lib.py"), "newer = 1");
    expect((await guide.check("from lib import newer")).status).toBe("passed");
  });

  test("a stream is told at the statement, with the nearest name", async () => {
    const guide = await createGuide({ schema: "guarded", cwd: project() });
    const lines = fenced("import os\nos.getcdw()\nlater = 1\nlast = 2").split(/(?<=\n)/);
    const events = await collect(guide.watch(lines));
    const at = events.findIndex(({ type }) => type === "violation");
    expect(events[at].violation.message).toContain('Did you mean "getcwd"?');
    expect(at).toBeLessThan(events.findLastIndex(({ type }) => type === "statement"));
  });
});
