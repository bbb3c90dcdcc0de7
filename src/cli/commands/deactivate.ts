import { isFish, otherPythonPaths, printCommands, setVariable } from "../shell.js";
import { EXIT, type ExitCode } from "../terminal.js";

export function run({ shell }: { shell?: string }): ExitCode {
  const fish = isFish(shell);
  const unset = (name: string): string => (fish ? `set -e ${name};` : `unset ${name};`);
  const paths = otherPythonPaths();
  const commands = [
    unset("GATEHOUSE_MODE"),
    paths.length > 0 ? setVariable("PYTHONPATH", paths.join(":"), fish) : unset("PYTHONPATH"),
    fish ? "functions -e python python3;" : "unalias python python3 2>/dev/null || true;",
  ];
  printCommands(commands, "guiderail deactivate", fish);
  return EXIT.passed;
}
