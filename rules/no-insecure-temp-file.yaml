name: No insecure temporary file
description: "`tempfile.mktemp` gives only a name, and another process can take that name before the file is made."
brief: no tempfile.mktemp
check:
  type: ast_check
  check: insecure_temp_file
error:
  message: "InsecureTempFileError: another process can take the name that 'mktemp' gives"
  fix: >-
    Use tempfile.NamedTemporaryFile or tempfile.mkstemp, or a name inside a tempfile.TemporaryDirectory.
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, making the file with tempfile.mkstemp or tempfile.NamedTemporaryFile.
defaults:
  severity: block
examples:
  fail:
    - |
      path = tempfile.mktemp(suffix=".csv")
    - |
      from tempfile import mktemp
      path = mktemp()
  pass:
    - |
      handle, path = tempfile.mkstemp()
    - |
      folder = tmp_path_factory.mktemp("data")
