name: No unknown packages
description: >-
  A model may import a package that does not exist, and whoever then installs that name gets what a stranger has
  published under it. A package must be standard, declared, installed, local, or installed by the same answer. A
  project with no manifest is not checked.
brief: import only packages that the project has
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: unknown_packages
error:
  message: "UnknownPackageError: '{name}' is not standard, declared, installed or local. {suggestion}"
  fix: Use the standard library or a package that the project has. If '{name}' is real and needed, declare it first.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, using the standard library or a package
    that the project has.
defaults:
  severity: block
examples:
  fail:
    - code: |
        import flask_magic_auth
      files:
        requirements.txt: flask
    - language: typescript
      code: |
        import { login } from "express-magic-auth";
      files:
        package.json: '{ "dependencies": { "express": "5" } }'
  pass:
    - code: |
        import yaml
      files:
        requirements.txt: PyYAML
    - code: |
        try:
            import ujson as json
        except ImportError:
            import json
      files:
        requirements.txt: flask
    - language: typescript
      code: |
        import { join } from "path";
        import express from "express";
        import { pages } from "virtual:pages";
        import { Button } from "@/components/button";
      files:
        package.json: '{ "dependencies": { "express": "5" } }'
    - language: javascript
      code: |
        try {
          watcher = require("fsevents");
        } catch {
          watcher = undefined;
        }
      files:
        package.json: "{}"
