name: No unknown members
description: >-
  A model may use a name that sounds right and that the module does not have. The code then fails only when that line
  runs. Names are looked up in the standard library, the project's own modules and its installed packages.
brief: use only names that a module has
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: unknown_members
error:
  message: "UnknownMemberError: {problem}. {suggestion}"
  fix: Use a name that exists, or write what you need yourself.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, using names that exist. Put any new
    import at the top of that fence.
defaults:
  severity: block
examples:
  fail:
    - |
      import json
      settings = json.parse(text)
    - |
      from itertools import flatten
    - |
      import os
      found = os.path.is_file(name)
    - |
      import urllib.requests
    - language: typescript
      code: |
        import { readJson } from "node:fs/promises";
    - language: javascript
      code: |
        const path = require("path");
        const found = path.exists(name);
    - language: typescript
      code: |
        import { watch } from "node:filesystem";
  pass:
    - |
      import os
      found = os.path.isfile(name)
    - |
      import os
      if hasattr(os, "pledge"):
          os.pledge("stdio")
    - |
      try:
          from itertools import flatten
      except ImportError:
          flatten = None
    - |
      import json

      def title(json):
          return json.title
    - language: typescript
      code: |
        import { glob, type FileHandle } from "node:fs/promises";
    - language: javascript
      code: |
        const path = require("path");
        const parts = names.map((path) => path.split("/"));
    - language: javascript
      code: |
        const fs = require("fs");
        if (fs.readJson) fs.readJson(name);
