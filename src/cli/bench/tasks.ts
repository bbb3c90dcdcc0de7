import * as v from "valibot";
import { GuideError, messageOf } from "../../errors.js";
import type { CodeBlock } from "../../guide/events.js";
import { splitLines } from "../../languages/source.js";
import { fenced } from "../../markdown.js";
import { readText } from "../../node/read.js";
import { validate } from "../../validation.js";

export interface Task {
  id: string;
  /** What the model is asked. */
  prompt: string;
  /** The Python program that tests an answer's blocks, if the task has tests. */
  program?(blocks: readonly CodeBlock[]): string;
}

const TaskShape = v.looseObject({
  task_id: v.optional(v.union([v.string(), v.number()])),
  prompt: v.pipe(v.string(), v.regex(/\S/, "is empty")),
  entry_point: v.optional(v.pipe(v.string(), v.regex(/^[A-Za-z_]\w*$/, "must be a function's name"))),
  test: v.optional(v.string()),
});

/** One task a line: a JSON object, or, in a file that is not named `.jsonl` or `.json`, a plain prompt. */
export function readTasks(path: string): Task[] {
  const tasks = new Map<string, Task>();
  for (const [index, line] of splitLines(readText(path)).entries()) {
    if (line.trim() === "") continue;
    const refuse = (problem: string): never => {
      throw new GuideError("input", `${path}:${index + 1}: ${problem}`);
    };
    let written: unknown = { prompt: line };
    try {
      if (/\.jsonl?$/i.test(path) || line.startsWith("{")) written = JSON.parse(line);
    } catch (error) {
      refuse(`this is not JSON (${messageOf(error)}). Write one object a line, as in {"prompt": "..."}.`);
    }
    const task = taskOf(
      validate(TaskShape, typeof written === "string" ? { prompt: written } : written, () => refuse),
      index,
    );
    if (tasks.has(task.id)) refuse(`the task_id "${task.id}" is used twice. Give each task its own.`);
    tasks.set(task.id, task);
  }
  if (tasks.size === 0) throw new GuideError("input", `${path}: there are no tasks. Write one a line.`);
  return [...tasks.values()];
}

function taskOf({ task_id, prompt, entry_point: entry, test }: v.InferOutput<typeof TaskShape>, index: number): Task {
  const id = String(task_id ?? `line ${index + 1}`);
  const defines = new RegExp(`^(?:async def|def|class) ${entry}\\b`, "m");
  // In HumanEval's form the prompt is the start of the program, and may hold imports and helpers.
  const start = entry && defines.test(prompt) ? prompt : "";
  const program = (blocks: readonly CodeBlock[]): string => {
    const python = blocks.filter(({ language }) => language === "python");
    const { code = "" } = python.find((block) => defines.test(block.code)) ?? python[0] ?? {};
    const future = /^from __future__ .*$/m;
    const check = entry && /^def check\(/m.test(test ?? "") ? `check(${entry})` : "";
    return [future.exec(code)?.[0], start, code.replace(future, ""), test, check].filter(Boolean).join("\n\n");
  };
  const request = "Complete this Python function. Reply with the whole function in one code block.";
  return { id, prompt: start ? `${request}\n\n${fenced(start.trim(), "python")}` : prompt, ...(test && { program }) };
}
