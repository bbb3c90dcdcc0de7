import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { choice, formatFlag, schemaFlag, wholeNumber, withGuideFlags } from "./flags.js";
import type { ExitCode } from "./terminal.js";

/** Loads a command only when it is run, so that each pays for no other's imports. */
function lazy<Args extends unknown[]>(load: () => Promise<{ run(...args: Args): Promise<ExitCode> | ExitCode }>) {
  return async (...args: unknown[]): Promise<void> => {
    process.exitCode = await (await load()).run(...(args as Args));
  };
}

export function createProgram(): Command {
  const program = new Command("guiderail")
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .addHelpText("after", "\nExit codes: 0 passed, 1 blocked, 2 usage or config error.");
  streamCommands(program.commandsGroup("Streams:"));
  gateCommands(program.commandsGroup("Rules:"));
  styleCommands(program.commandsGroup("Style:"));
  return program;
}

function streamCommands(program: Command): void {
  program
    .command("demo")
    .description("watch a scripted answer get blocked and repaired; needs no key")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/demo.js")));
  withGuideFlags(program.command("generate"))
    .description("ask a model, with a live view; only the accepted answer goes to stdout")
    .argument("<prompt>")
    .requiredOption("--model <name>", "the model to ask")
    .option("--base-url <url>", "the endpoint; else OPENAI_BASE_URL or ANTHROPIC_BASE_URL, else the SDK's own")
    .option("--api <api>", "openai or anthropic; else told from the model's name and the keys that are set")
    .option("--system <text>", "a system prompt")
    .option("--max-tokens <n>", "the most tokens in one attempt", wholeNumber)
    .option("--max-attempts <n>", "the first attempt counts", wholeNumber, 3)
    .addOption(choice("--delivery <delivery>", "what is regenerated", ["blocks", "answer"]))
    .addOption(choice("--stop <when>", "when to abort a blocked attempt", ["block", "early"]))
    .action(lazy(() => import("./commands/generate.js")));
  withGuideFlags(program.command("watch"))
    .description("read an answer on stdin and print its events")
    .action(lazy(() => import("./commands/watch.js")));
}

function gateCommands(program: Command): void {
  program
    .command("check")
    .description("check files and folders against the rules")
    .argument("[paths...]")
    .option("--stdin", "check the code on stdin")
    .option("--filename <name>", "the name of the code on stdin")
    .option("--no-scope", "check files outside the schema's scope too")
    .addOption(schemaFlag())
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/check.js")));
}

function styleCommands(program: Command): void {
  program
    .command("train")
    .description("learn a codebase's style")
    .usage("[options] PATH... OUT")
    .argument("<paths...>", "files and folders to learn from, then the model file to write")
    .action(lazy(() => import("./commands/train.js")));
}
