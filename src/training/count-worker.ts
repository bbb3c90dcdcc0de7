import { threadId } from "node:worker_threads";
import { type CountedFile, Counter, type Gram, type SkippedFile } from "./counter.js";

export interface Batch {
  /** The thread that numbered the transitions, and those that it has numbered since its last batch. */
  thread: number;
  grams: Gram[];
  files: (CountedFile | SkippedFile)[];
}

let counter: Counter | undefined;

export default function countBatch({ paths, order }: { paths: string[]; order: number }): Batch {
  counter ??= new Counter(order);
  const known = counter.grams.length;
  const files = paths.map((path) => (counter as Counter).count(path));
  return { thread: threadId, grams: counter.grams.slice(known), files };
}
