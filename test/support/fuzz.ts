import { seededRandom } from "./streams.js";

// `npm run fuzz` sets both.
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 0);
if (SEED) console.log(`FUZZ_SEED=${SEED}`);

/** One set of dice for each case. */
export function* cases(count) {
  const random = seededRandom(SEED);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index));
  for (let index = 0; index < count * SCALE; index++) yield { random, below, pick, some };
}
