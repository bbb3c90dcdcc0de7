import { type Command, InvalidArgumentError, Option } from "commander";
import { PROVIDERS } from "../../adapters/providers/table.js";
import type { GuideOptions } from "../guide/options.js";
import type { Weights } from "../style/calibration.js";

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

export function naturalNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number, 0 or more.");
  return Number(text);
}

function temperature(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError("Give a number, such as 0.7.");
  return Number(text);
}

export function withEndpointFlags(command: Command): Command {
  return command
    .requiredOption("--model <name>", "the model to ask")
    .option("--base-url <url>", "the endpoint; else OPENAI_BASE_URL or ANTHROPIC_BASE_URL, else the SDK's own")
    .option("--api <api>", "openai or anthropic; else told from the model's name and the keys that are set")
    .addOption(providerFlag())
    .option("--system <text>", "a system prompt")
    .option("--temperature <t>", "else the provider's default, and the advised one on a retry", temperature)
    .option("--max-tokens <n>", "the most tokens in one request", wholeNumber)
    .option("--max-attempts <n>", "the first attempt counts", wholeNumber, 3)
    .option("--max-resumes <n>", "in one answer; 0 turns resuming off", naturalNumber);
}

export const providerFlag = (): Option =>
  new Option("--provider <name>", "else told from the endpoint").choices(Object.keys(PROVIDERS));
export const schemaFlag = (): Option =>
  new Option("--schema <name or path>", "a schema's name, or a config or schema file");
export const formatFlag = (...more: string[]): Option =>
  choice("--format <format>", "json is one object a line", ["text", "json", ...more]);

export interface GuideFlags {
  schema?: string;
  styleModel?: string;
  styleEnforcement?: GuideOptions["styleEnforcement"];
  filename?: string;
  mode: "hard" | "soft";
  format: "text" | "json";
}

export function withGuideFlags(command: Command): Command {
  return command
    .addOption(schemaFlag())
    .option("--style-model <file>", "a model made by train")
    .addOption(
      new Option("--style-enforcement <level>", "conform, or what low confidence does").choices([
        "conform",
        "strict",
        "permissive",
        "log-only",
      ]),
    )
    .option("--filename <name>", "the file that the code is meant for")
    .addOption(choice("--mode <mode>", "soft only reports", ["hard", "soft"]))
    .addOption(formatFlag());
}

/** Gathers the values of a flag that may be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function share(text: string): number {
  if (!(text.trim() !== "" && Number(text) >= 0 && Number(text) <= 1))
    throw new InvalidArgumentError("Give a number from 0 to 1.");
  return Number(text);
}

export function weights(text: string): Weights {
  const [syntax = -1, semantic = -1, ...rest] = text.split(",").map(Number);
  const valid =
    syntax >= 0 && semantic >= 0 && syntax + semantic > 0 && Number.isFinite(syntax + semantic) && rest.length === 0;
  if (!valid) throw new InvalidArgumentError("Give the weights of syntax and of semantics, as in 0.7,0.3.");
  return { syntax, semantic };
}
