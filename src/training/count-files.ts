import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { packagePath, packageRoot } from "../node/package.js";
import type { Batch } from "./count-worker.js";
import { BOUNDARY, type CountedFile, type Counter, type SkippedFile } from "./counter.js";

/** A thread has to start and warm up, which pays only for this much code. */
const BYTES_PER_THREAD = 1_000_000;
const BYTES_PER_BATCH = 100_000;

/** Counts on this thread and on `threads - 1` more. The result is in the order of `paths`, whatever their number. */
export async function countFiles(
  paths: readonly string[],
  counter: Counter,
  threads: number,
  onProgress?: (done: number, total: number) => void,
): Promise<(CountedFile | SkippedFile)[]> {
  const { batches, bytes } = inBatches(paths);
  const results: Batch["files"][] = [];
  let [next, done] = [0, 0];
  const work = async (count: (batch: string[]) => Promise<Batch["files"]>): Promise<void> => {
    for (let index = next++; index < batches.length; index = next++) {
      const files = await count(batches[index] as string[]);
      results[index] = files;
      done += files.length;
      onProgress?.(done, paths.length);
    }
  };
  const here = async (batch: string[]): Promise<Batch["files"]> => {
    // Yielding to the event loop lets the workers' results arrive.
    await new Promise(setImmediate);
    return batch.map((path) => counter.count(path));
  };

  const helpers = Math.min(threads, Math.ceil(bytes / BYTES_PER_THREAD)) - 1;
  if (helpers <= 0 || !packageRoot()) {
    await work(here);
    return results.flat();
  }
  const { Tinypool } = await import("tinypool");
  const filename = pathToFileURL(packagePath("dist", "count-worker.js")).href;
  const pool = new Tinypool({ filename, minThreads: helpers, maxThreads: helpers, concurrentTasksPerWorker: 2 });
  const renumber = renumbering(counter);
  const there = async (batch: string[]): Promise<Batch["files"]> =>
    renumber(await pool.run({ paths: batch, order: counter.order }));
  try {
    // Two batches a worker, so that it has one in hand while this thread is busy.
    await Promise.all([...Array.from({ length: 2 * helpers }, () => work(there)), work(here)]);
  } finally {
    await pool.destroy();
  }
  return results.flat();
}

function inBatches(paths: readonly string[]): { batches: string[][]; bytes: number } {
  const batches: string[][] = [];
  let bytes = 0;
  let room = 0;
  for (const path of paths) {
    if (room <= 0) {
      batches.push([]);
      room = BYTES_PER_BATCH;
    }
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    batches.at(-1)?.push(path);
    room -= size;
    bytes += size;
  }
  return { batches, bytes };
}

/** Turns each thread's numbers for transitions into the counter's own. */
function renumbering(counter: Counter): (batch: Batch) => Batch["files"] {
  const threads = new Map<number, number[]>();
  return ({ thread, grams, files }) => {
    const numbers = threads.get(thread) ?? [];
    threads.set(thread, numbers);
    for (const { level, state, context } of grams)
      numbers.push(counter.number(level, state, context[0] as string, context[1], context[2]));
    for (const file of files) {
      if (!("steps" in file)) continue;
      const { steps } = file;
      for (let index = 0; index < steps.length; index++)
        if (steps[index] !== BOUNDARY) steps[index] = numbers[steps[index] as number] as number;
    }
    return files;
  };
}
