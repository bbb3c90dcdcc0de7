import { packagePath } from "../../node/package.js";
import { hookFolder, isFish, otherPythonPaths, printCommands, quote, setVariable } from "../shell.js";
import { EXIT, type ExitCode } from "../terminal.js";

export function run({ mode, shell }: { mode: string; shell?: string }): ExitCode {
  const fish = isFish(shell);
  const shim = quote(packagePath("adapters", "python", "python_gate"), fish);
  const commands = [
    setVariable("GATEHOUSE_MODE", mode, fish).replace(`'${mode}'`, mode),
    // For pytest, workers and whatever else starts Python without the alias.
    setVariable("PYTHONPATH", [hookFolder(), ...otherPythonPaths()].join(":"), fish),
    ...["python", "python3"].map((name) =>
      fish ? `function ${name}; ${shim} $argv; end;` : `alias ${name}=${quote(shim, fish)};`,
    ),
  ];
  printCommands(commands, `guiderail activate --mode ${mode}`, fish);
  return EXIT.passed;
}
