// Speed, as ratios measured in one run: npm run bench
import { flatCost } from "./flat-cost.js";
import { styleSpeed } from "./style-speed.js";

await flatCost();
await styleSpeed(process.env.PYTHON ?? "python3");
