import { createGuide } from "guiderail";
import { scriptedProvider } from "guiderail/testing";
import { onTestFinished } from "vitest";

export { chunksOf, seededRandom } from "../../bench/support.js";

export const guide = await createGuide({ schema: "recommended" });

/** For tests of resumes and retries, which a fix or a mend would forestall. */
export const NEW_ATTEMPTS = { repairs: ["resume", "retry"] };
export const retryingGuide = await createGuide({ schema: "recommended", ...NEW_ATTEMPTS });

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Reads an AI SDK result to its end. The promises of a stream in ai 5.0 do not read it themselves. */
export async function finished(result) {
  await result.consumeStream?.();
  return result;
}

export function randomChunks(text, random, longest = 9) {
  const chunks = [];
  for (let from = 0; from < text.length; from += chunks.at(-1).length) {
    chunks.push(text.slice(from, from + 1 + Math.floor(random() * longest)));
  }
  return chunks;
}

/** Joins neighbouring text events, which are cut where the chunks were. */
export function joinText(events) {
  const joined = [];
  for (const event of events) {
    if (event.type === "text" && joined.at(-1)?.type === "text") joined.at(-1).text += event.text;
    else joined.push({ ...event });
  }
  return joined;
}

export const ofType = (events, type) => events.filter((event) => event.type === type);
export const rulesOf = (verdict) => verdict.violations.map(({ rule }) => rule);
export const placesOf = (verdict) => verdict.violations.map(({ rule, line }) => `${rule}:${line}`);

export async function blocksOf(text, options = {}, using = guide) {
  return (await using.watch(text, { mode: "soft", ...options }).result).blocks;
}

export async function serve(replies, options) {
  const provider = await scriptedProvider(replies, options);
  onTestFinished(() => provider.close());
  return provider;
}
