import { type ChildProcessByStdio, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import type { Helper, HelperJob } from "../host/host.js";
import { packagePath } from "./package.js";

/** A helper that has had no request for this long is ended, and started again when it is needed. */
const IDLE_MS = 30_000;

interface Running {
  child: ChildProcessByStdio<Writable, Readable, null>;
  /** Takes the reply to the request in hand. */
  settle?(reply: { result?: unknown; error?: string }): void;
}

/**
 * A process that answers one line of JSON with another, for work that could hang or crash this one. It takes one
 * request at a time, and never keeps this process alive.
 */
class HelperProcess implements Helper {
  #running: Running | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly command: string,
    private readonly args: readonly string[],
  ) {}

  ask(request: object, seconds: number): Promise<unknown> {
    const answer = this.#queue.then(() => this.#send(request, seconds));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  #send(request: object, seconds: number): Promise<unknown> {
    const running = this.#running ?? this.#start();
    return new Promise((resolve, reject) => {
      clearTimeout(this.#timer);
      // This timer is also what keeps this process alive while it waits.
      this.#timer = setTimeout(() => this.#stop(running, `it gave no answer in ${seconds} s`), seconds * 1000);
      running.settle = ({ result, error }) => {
        running.settle = undefined;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.#stop(running, "it was idle"), IDLE_MS).unref();
        if (error === undefined) resolve(result);
        else reject(new Error(error));
      };
      running.child.stdin.write(`${JSON.stringify(request)}\n`);
    });
  }

  #start(): Running {
    // A plugin is not itself gated.
    const child = spawn(this.command, this.args, {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, GATEHOUSE_MODE: "off" },
    });
    const running: Running = { child };
    child.on("error", (error) => this.#stop(running, `${this.command} could not be started (${error.message})`));
    child.on("close", (code, signal) => this.#stop(running, `its process ended with ${signal ?? `exit code ${code}`}`));
    child.stdin.on("error", () => {});
    createInterface({ input: child.stdout }).on("line", (line) => {
      try {
        running.settle?.(JSON.parse(line));
      } catch {
        this.#stop(running, "it wrote something that is not a reply");
      }
    });
    // Under Bun, not every pipe has `unref`.
    for (const handle of [child, child.stdin as Socket, child.stdout as Socket]) handle.unref?.();
    this.#running = running;
    return running;
  }

  #stop(running: Running, error: string): void {
    if (this.#running === running) this.#running = undefined;
    running.child.kill("SIGKILL");
    running.settle?.({ error });
  }
}

let ruff: Helper | undefined;

/** Each plugin gets a process of its own. All Ruff rules share one, because Ruff is slow to start. */
export function helperFor(job: HelperJob): Helper {
  if (job === "python-plugin") return pythonHelper();
  if (job === "javascript-plugin") return nodeHelper("plugin");
  ruff ??= nodeHelper("ruff");
  return ruff;
}

/** Without the flag, Node would spend seconds optimising Ruff's WASM. A process of our own can have it. */
function nodeHelper(job: string): HelperProcess {
  return new HelperProcess(process.execPath, ["--liftoff-only", packagePath("dist", "check-helper.js"), job]);
}

/** Runs in the active virtualenv, so that a plugin can import the project's packages. */
function pythonHelper(): HelperProcess {
  const { GUIDERAIL_PYTHON, VIRTUAL_ENV } = process.env;
  const windows = process.platform === "win32";
  const inVirtualenv = VIRTUAL_ENV && join(VIRTUAL_ENV, windows ? "Scripts/python.exe" : "bin/python");
  const python =
    GUIDERAIL_PYTHON || (inVirtualenv && existsSync(inVirtualenv) ? inVirtualenv : windows ? "python" : "python3");
  return new HelperProcess(python, ["-B", packagePath("adapters", "python", "plugin_runner.py")]);
}
