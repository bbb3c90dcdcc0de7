name: No shell injection
description: "In a command that a shell runs, any value that goes into the text can add commands of its own."
brief: no variable command through a shell
languages: [python, typescript, javascript]
check:
  type: ast_check
  check: shell_injection
error:
  message: "ShellInjectionError: {name} with a command that is not a literal"
  # It shows no call, since a small model copies an example in place of its own command.
  fix: >-
    Run the same program with no shell, by subprocess.run in Python or execFile in Node. Pass each word of the command as one item of a list.
defaults:
  severity: block
examples:
  fail:
    - |
      subprocess.run(f"ls {path}", shell=True)
    - |
      subprocess.Popen(args=command, shell=True)
    - |
      os.system("ping -c 1 " + host)
    - |
      from subprocess import getoutput as run
      def size(path):
          command = "du -s %s" % path
          return run(command)
    - language: typescript
      code: |
        import { exec } from "node:child_process";
        exec(`git log ${branch}`, (error, output) => {
          show(output);
        });
    - language: typescript
      code: |
        spawn("tar", ["-xf", archive], { shell: true });
  pass:
    - |
      subprocess.run("ls | wc -l", shell=True)
    - |
      subprocess.run(["ls", path])
    - |
      subprocess.run(command, shell=False)
    - |
      subprocess.run("cls" if os.name == "nt" else "clear", shell=True)
    - |
      os.system("cls" if os.name == "nt" else "clear")
    - |
      os.system(f"ls {shlex.quote(path)}")
    - language: typescript
      code: |
        const match = pattern.exec(`${first} ${last}`);
        execFile("git", ["log", branch]);
    - language: typescript
      code: |
        import { execSync } from "node:child_process";
        for (const task of ["lint", "test"]) execSync(`npm run ${task}`);
