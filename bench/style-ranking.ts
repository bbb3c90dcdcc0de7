// What the style benchmarks of all languages share: the split of a project, and the figures.
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { createGuide, type Guide, train } from "guiderail";
import { fenced } from "../src/markdown.js";
import { seededRandom } from "./support.js";

export const FEWEST_STATEMENTS = 6;
const [OWN_SAMPLE, FOREIGN_SAMPLE, PAIRED_SAMPLE] = [400, 100, 100];

export interface Project {
  name: string;
  training: string[];
  /** Functions of the other files, each as a file of its own, in random order. */
  heldOut: string[];
}

const random = seededRandom(1);

/** One file in five is held out, by the hash of its name. */
export function splitProject(folder: string, files: string[], functionsIn: (paths: string[]) => string[]): Project {
  const isHeldOut = (path: string): boolean =>
    createHash("md5").update(relative(folder, path)).digest().readUInt8() % 5 === 0;
  const heldOut = functionsIn(files.filter(isHeldOut))
    .map((code) => ({ code, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ code }) => code);
  return {
    name: basename(folder),
    training: files.filter((path) => !isHeldOut(path)),
    heldOut: heldOut.slice(0, OWN_SAMPLE),
  };
}

/**
 * Prints a row for each project, and their mean. `paired` is how often a project's model ranks its own function above
 * the same function in another project's conventions, which the function's topic cannot explain.
 */
export async function compareProjects(projects: Project[], language: string, byLlms: string[] = []): Promise<void> {
  const work = mkdtempSync(join(tmpdir(), "guiderail-bench-"));
  const learned: (Project & { guide: Guide })[] = [];
  for (const [index, project] of projects.entries()) {
    const { path } = await train(project.training, join(work, `${index}.json`));
    const guide = await createGuide({ schema: "minimal", styleModel: path, styleEnforcement: "conform" });
    learned.push({ ...project, guide });
  }
  const rows: Record<string, number>[] = [];
  for (const { name, heldOut, guide } of learned) {
    const confidenceOf = async (code: string): Promise<number> => (await guide.score(code, { language })).confidence;
    const others = learned.filter((other) => other.guide !== guide);
    const own = await Promise.all(heldOut.map(confidenceOf));
    const aucAgainst = async (codes: readonly string[]): Promise<number> => {
      const foreign = await Promise.all(codes.map(confidenceOf));
      return mean(own.flatMap((ours) => foreign.map((theirs) => win(ours, theirs))));
    };
    const pairs: number[] = [];
    let unchanged = 0;
    for (const [index, code] of heldOut.slice(0, PAIRED_SAMPLE).entries()) {
      for (const other of others) {
        const rewritten = await inConventionsOf(other.guide, code, language);
        if (rewritten === undefined) unchanged++;
        else pairs.push(win(own[index] as number, await confidenceOf(rewritten)));
      }
    }
    const row = {
      AUC: await aucAgainst(others.flatMap((other) => other.heldOut.slice(0, FOREIGN_SAMPLE))),
      ...(byLlms.length > 0 && { "AUC against LLMs": await aucAgainst(byLlms) }),
      "<0.3": mean(own.map((confidence) => Number(confidence < 0.3))),
      "<0.5": mean(own.map((confidence) => Number(confidence < 0.5))),
      paired: mean(pairs),
    };
    rows.push(row);
    const ties = pairs.filter((pair) => pair === 0.5).length;
    show(`${name} (${own.length})`, row, `of ${pairs.length} pairs, ${ties} of them ties; ${unchanged} do not differ`);
  }
  const titles = Object.keys(rows[0] ?? {});
  show("mean", Object.fromEntries(titles.map((title) => [title, mean(rows.map((row) => row[title] as number))])));
  rmSync(work, { recursive: true });
}

/** Only fixes rewrite it, so no model is asked. It returns nothing if they change nothing. */
async function inConventionsOf(guide: Guide, code: string, language: string): Promise<string | undefined> {
  async function* answer(): AsyncGenerator<string> {
    yield `${fenced(code.trimEnd(), language)}\n`;
  }
  const { blocks } = await guide.generate(answer, { repairs: ["fix"], onExhausted: "best" }).result;
  const rewritten = blocks[0]?.code.trimEnd();
  return rewritten === undefined || rewritten === code.trimEnd() ? undefined : `${rewritten}\n`;
}

/** A tie counts as half. */
function win(ours: number, theirs: number): number {
  return (Math.sign(ours - theirs) + 1) / 2;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function show(name: string, row: Record<string, number>, remark = ""): void {
  const figures = Object.entries(row).map(([title, value]) => `${title} ${value.toFixed(3)}`);
  console.log(name.padEnd(36), figures.join("  "), remark);
}
