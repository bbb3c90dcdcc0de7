import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GuideError } from "../../errors.js";

const MEMORY_KB = 1024 * 1024;
const FILE_BLOCKS = 20_000;

export interface Sandbox {
  python: string;
  seconds: number;
}

/** Runs a program in a folder of its own, with no keys in its environment. True if it ran to its last line. */
export async function runsToEnd(program: string, { python, seconds }: Sandbox): Promise<boolean> {
  const folder = await mkdtemp(join(tmpdir(), "guiderail-bench-"));
  // An exit code of 0 proves nothing: the code under test may exit by itself.
  const proof = join(folder, randomUUID());
  try {
    await writeFile(join(folder, "task.py"), `${program}\n\n__import__("os").mkdir(${JSON.stringify(proof)})\n`);
    // macOS refuses a limit on memory, and still takes the others.
    const limits = `ulimit -v ${MEMORY_KB}; ulimit -f ${FILE_BLOCKS}; ulimit -t ${seconds}; exec "$0" -I task.py`;
    const { PATH, PYENV_ROOT, PYENV_VERSION } = process.env;
    const env = { PATH, PYENV_ROOT, PYENV_VERSION, HOME: folder, TMPDIR: folder };
    const child = spawn("sh", ["-c", limits, python], { cwd: folder, env, stdio: "ignore", detached: true });
    const killAll = (): void => {
      try {
        process.kill(-(child.pid as number), "SIGKILL");
      } catch {
        // The program has left no process running, so there is nothing to stop.
      }
    };
    const timer = setTimeout(killAll, seconds * 1000);
    await once(child, "exit").finally(() => clearTimeout(timer));
    killAll();
    return existsSync(proof);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Without this, a missing Python would look like a model that fails every test. */
export async function checkSandbox(sandbox: Sandbox): Promise<void> {
  if (await runsToEnd("", sandbox).catch(() => false)) return;
  throw new GuideError(
    "config",
    `--run-tests cannot start "${sandbox.python}" through sh. Name a Python 3 with --python.`,
  );
}
