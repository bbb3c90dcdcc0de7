import { GuideError } from "../../errors.js";
import { LANGUAGES, languageOfLabel } from "../../languages/index.js";
import { splitLines } from "../../languages/source.js";
import { suggest } from "../../nearest.js";
import { nodeHost } from "../../node/host.js";
import { DEFAULT_WEIGHTS } from "../../style/calibration.js";
import { loadModel } from "../../style/load-model.js";
import { bundled } from "../../style/model.js";
import { Scorer } from "../../style/scorer.js";
import { jsonLine, percent } from "../../terminal-text.js";
import { nextStatements } from "../next-statements.js";
import { sayTable } from "../table.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";
import { statementWords } from "../view/state-words.js";

export function run(path: string, code: string, flags: { topK: number; language?: string; format: string }): ExitCode {
  const style = loadModel(nodeHost, path);
  const language = flags.language ? languageOfLabel(flags.language) : LANGUAGES.find((one) => style.knows(one));
  if (!language?.style || !style.knows(language))
    throw new GuideError("input", `${path} was not trained on ${flags.language}. Leave out --language.`);
  const model = style.of(language);
  if (!model.semantic)
    throw new GuideError(
      "input",
      `${path} has no semantic level, which is what knows the next statement. Train it with --model-type both.`,
    );

  let context: readonly [string, string, string] = [code, "", ""];
  const { idioms } = language.style;
  const names = idioms.map(({ name }) => name);
  if (!names.includes(code)) {
    if (/^[a-z]+(?:-[a-z]+)+$/.test(code))
      throw new GuideError("input", `unknown idiom "${code}". ${suggest(code, names)}`);
    const scorer = new Scorer(model, DEFAULT_WEIGHTS);
    const [before] = scorer.nextContext;
    const reader = language.read({
      snippet: true,
      fragment: true,
      style: scorer,
      onSyntaxError({ start, values }) {
        throw new GuideError(
          "input",
          `<code>:${reader.source.position(start).line}: ${values?.reason}. Give whole statements; the last may be a header.`,
        );
      },
    });
    for (const line of splitLines(code)) reader.line(line);
    context = scorer.nextContext;
    if (context[0] === before && /\w/.test(code))
      throw new GuideError("input", `<code> holds no whole ${language.name} statement. Finish it, or pass --language.`);
  }
  const general = style.file?.background === "bundled" ? bundled(language.name).semantic?.table : undefined;
  const { isAfterBlock, expected } = nextStatements(model.semantic, general, context);
  const next = expected.slice(0, flags.topK);
  const [state] = context;
  if (next.length === 0) {
    note(`${path} has seen no statement follow ${state}. If that is only part of a statement, give the whole of one.`);
  } else if (flags.format === "json") {
    for (const expectation of next) process.stdout.write(jsonLine(expectation));
  } else {
    say(isAfterBlock ? `After a block that ends with ${state}:` : `After ${state}:`);
    sayTable(
      next.map(({ pattern, probability }) => [
        percent(probability).padStart(4),
        pattern,
        statementWords(pattern, idioms),
      ]),
      "  ",
    );
  }
  return EXIT.passed;
}
