import type { Command } from "commander";
import { createProgram } from "../src/cli/program.js";

const INTRODUCTION = `<!-- Made by \`npm run generate\`. -->

# The command line

Exit codes: 0 passed, 1 rejected, 2 usage or config error. \`--format json\` prints one JSON object a line on stdout.
What is meant for a person goes to stderr, with any control character from a file or a model made visible.

\`generate\` and \`bench\` read \`OPENAI_API_KEY\` or \`ANTHROPIC_API_KEY\`. A server named by \`--base-url\` needs no key.
[Benchmarks](benchmarks.md#your-own-endpoint) explains the arms, task files and results of \`bench\`.`;

const cell = (text: string): string => text.replaceAll("|", "\\|");

function section(command: Command): string {
  const rows = [
    ...command.registeredArguments.filter(({ description }) => description).map((one) => [one.name(), one.description]),
    ...command.options.map(({ flags, description, argChoices, defaultValue, mandatory }) => [
      flags,
      [
        description,
        mandatory && "Required",
        argChoices && `One of ${argChoices.join(", ")}`,
        defaultValue !== undefined && `Default: ${defaultValue}`,
      ]
        .filter(Boolean)
        .join(". "),
    ]),
  ].map(([name = "", meaning = ""]) => `| \`${cell(name)}\` | ${cell(meaning)} |`);
  const usage = `\`guiderail ${command.name()} ${command.usage()}\`: ${command.description()}.`;
  return [
    `### ${command.name()}`,
    usage,
    ...(rows.length > 0 ? [["| | |", "|---|---|", ...rows].join("\n")] : []),
  ].join("\n\n");
}

export function cliReference(): string {
  const program = createProgram();
  const commands = program
    .createHelp()
    .visibleCommands(program)
    .filter((command) => command.name() !== "help");
  const groups = [...new Set(commands.map((command) => command.helpGroup()))].flatMap((group) => [
    `## ${group.replace(/:$/, "")}`,
    ...commands.filter((command) => command.helpGroup() === group).map(section),
  ]);
  return `${[INTRODUCTION, ...groups].join("\n\n")}\n`;
}
