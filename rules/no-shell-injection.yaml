name: No shell injection
description: "With `shell=True`, any value that goes into the command can add commands of its own."
brief: no shell=True on a variable command
check:
  type: ast_check
  check: shell_injection
error:
  message: "ShellInjectionError: shell=True with a command that is not a literal"
  fix: 'Pass the command as a list of arguments, as in ["ls", path], and remove shell=True.'
defaults:
  severity: block
examples:
  fail:
    - |
      subprocess.run(f"ls {path}", shell=True)
    - |
      subprocess.Popen(args=command, shell=True)
  pass:
    - |
      subprocess.run("ls | wc -l", shell=True)
    - |
      subprocess.run(["ls", path])
    - |
      subprocess.run(command, shell=False)
    - |
      subprocess.run("cls" if os.name == "nt" else "clear", shell=True)
