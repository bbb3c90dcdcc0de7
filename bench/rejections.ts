// Counts the real answers that the gate rejects, for each source, and compares them with the labels that they carry.
// npm run bench:rejections -- ANSWERS.jsonl... [--schema NAME] [--show]
// Each line is {id, answer}, and may have a `source`, and a `rejection` that is "right" or "wrong".
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { createGuide } from "guiderail";
import { readAnswers } from "./support.js";

const { values, positionals: files } = parseArgs({
  options: { schema: { type: "string", default: "recommended" }, show: { type: "boolean" } },
  allowPositionals: true,
});
const guide = await createGuide({ schema: values.schema });
const rows: Record<string, Record<string, number>> = {};

for (const file of files) {
  for (const { id, answer, source = basename(file), rejection } of readAnswers(file)) {
    const { verdict, blocks } = await guide.watch(answer).result;
    const rejected = verdict.status === "rejected";
    const counts = {
      answers: true,
      "with judged code": blocks.some(
        ({ verdict: { status, reason } }) => status !== "unchecked" || reason === "partial",
      ),
      rejected,
      "labelled right": rejection === "right",
      "right, rejected": rejection === "right" && rejected,
      "labelled wrong": rejection === "wrong",
      "wrong, rejected": rejection === "wrong" && rejected,
      "no label, rejected": !rejection && rejected,
    };
    const row = rows[source] ?? {};
    rows[source] = row;
    for (const [name, holds] of Object.entries(counts)) row[name] = (row[name] ?? 0) + Number(holds);
    if (!values.show || !(rejected || rejection === "right")) continue;
    console.log(`${verdict.status}, labelled ${rejection ?? "nothing"}: ${source} ${id}`);
    for (const { severity, rule, line, message, source: code } of verdict.violations) {
      if (severity === "block")
        console.log(`    ${rule}:${line} ${message.slice(0, 90)} | ${code.trim().slice(0, 100)}`);
    }
  }
}
console.table(rows);
