import { createGuide } from "guiderail";
import { loadGrammar } from "../src/node/grammar.js";
import { syntheticAnswer } from "./flat-cost.js";
import { chunksOf, median, millisecondsOf } from "./support.js";

/** Reading each statement once, beside parsing all the code so far at each statement. */
export async function againstReparsing(): Promise<void> {
  const guide = await createGuide({ schema: "recommended" });
  const { parser } = await loadGrammar("tree-sitter-python.wasm");
  const answer = syntheticAnswer(1000);
  const chunks = chunksOf(answer, 4);
  const lines = answer.split("\n").slice(3, -2);
  const buffers = lines.flatMap((line, index) => (line === "" ? [] : [lines.slice(0, index + 1).join("\n")]));
  const rounds: number[] = [];
  for (let round = 0; round < 21; round++) rounds.push(await millisecondsOf(() => guide.watch(chunks).result));
  const ours = median(rounds);
  console.log(
    `A 1,000-line answer takes ${ours.toFixed(1)} ms to gate, score and advise on. Reparsing at each statement (target: 50x or more)`,
  );
  const reparsers = {
    "with tree-sitter": (code: string) => parser.parse(code)?.delete(),
    "with guide.check": (code: string) => guide.check(code),
  };
  for (const [name, reparse] of Object.entries(reparsers)) {
    const theirs = await millisecondsOf(async () => {
      for (const code of buffers) await reparse(code);
    });
    console.log(`  ${name}  ${theirs.toFixed(0)} ms  ${(theirs / ours).toFixed(0)}x`);
  }
}
