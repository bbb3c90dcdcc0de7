import { type Command, InvalidArgumentError, Option } from "commander";

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

export const schemaFlag = (): Option =>
  new Option("--schema <name or path>", "a schema's name, or a config or schema file");
export const formatFlag = (...more: string[]): Option =>
  choice("--format <format>", "json is one object a line", ["text", "json", ...more]);

export interface GuideFlags {
  schema?: string;
  styleModel?: string;
  filename?: string;
  mode: "hard" | "soft";
  format: "text" | "json";
}

export function withGuideFlags(command: Command): Command {
  return command
    .addOption(schemaFlag())
    .option("--style-model <file>", "a model made by train")
    .option("--filename <name>", "the file that the code is meant for")
    .addOption(choice("--mode <mode>", "soft only reports", ["hard", "soft"]))
    .addOption(formatFlag());
}

/** For a flag that may be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
