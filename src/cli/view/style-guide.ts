import { groupBy } from "../../group-by.js";
import { fenced } from "../../markdown.js";
import type { Finding } from "../findings.js";

const TITLES: Readonly<Record<string, string>> = {
  python: "Python",
  typescript: "TypeScript",
  javascript: "JavaScript",
};
/** A choice is worth naming as open only if the project makes it this often, and has a second way with this share. */
const LEAST_USES = 12;
const LEAST_SECOND_SHARE = 0.2;

/** Finds the start of a page that was written before. In the first release, a language's heading followed the title. */
export const STYLE_GUIDE_MARK =
  /^# Style guide\s+(?:Write new code in the ways below|This project has too little code|## (?:python|typescript|javascript)\s)/i;

/** A page in Markdown for a project's contributors or agents. */
export function styleGuide(findings: readonly Finding[]): string {
  const parts = [...groupBy(findings, ({ language }) => language.name)].flatMap(([language, own]) => {
    const sections = [...conventions(own, language), ...openChoices(own)];
    return sections.length > 0 ? [`## ${TITLES[language] ?? language}`, ...sections] : [];
  });
  const lead =
    parts.length > 0
      ? "Write new code in the ways below, which this project takes at least nine times in ten."
      : "This project has too little code to show a convention.";
  return `${["# Style guide", lead, ...parts].join("\n\n")}\n`;
}

function conventions(findings: readonly Finding[], language: string): string[] {
  return findings.flatMap(({ choice, required, example }) => {
    if (!required) return [];
    const place = example && `From \`${example.file.replace(/[`\n]/g, "?")}\`:`;
    const code = fenced((example?.code ?? required.example).trimEnd(), language);
    return [`### ${choice.topic}`, [required.instruction, place].filter(Boolean).join(" "), code];
  });
}

function openChoices(findings: readonly Finding[]): string[] {
  const lines = findings.flatMap(({ choice, uses, ways, required }) => {
    const common = ways.filter(({ share }) => share >= LEAST_SECOND_SHARE).map(({ words }) => words);
    return required || uses < LEAST_USES || common.length < 2 ? [] : [`- ${choice.topic}: ${common.join(", or ")}.`];
  });
  return lines.length > 0 ? ["### Left open", "For these, follow the file that you are in.", lines.join("\n")] : [];
}
