"""Gates a project's Python as it is run or imported. `import guiderail_gate.auto` switches it on."""
