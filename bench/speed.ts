// Speed, as ratios measured in one run: npm run bench
import { flatCost } from "./flat-cost.js";

await flatCost();
