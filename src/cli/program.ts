import { Command, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import {
  choice,
  collect,
  formatFlag,
  naturalNumber,
  providerFlag,
  schemaFlag,
  share,
  weights,
  wholeNumber,
  withEndpointFlags,
  withGuideFlags,
} from "./flags.js";
import { AGENT_NAMES } from "./hook/agent-names.js";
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
    .addHelpText("after", "\nExit codes: 0 passed, 1 rejected, 2 usage or config error.");
  streamCommands(program.commandsGroup("Streams:"));
  gateCommands(program.commandsGroup("Rules:"));
  enforcementCommands(program.commandsGroup("Python at run time:"));
  styleCommands(program.commandsGroup("Style:"));
  return program;
}

function streamCommands(program: Command): void {
  program
    .command("demo")
    .description("watch a fix, a mend and a learned convention on a scripted answer; needs no key")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/demo.js")));
  withEndpointFlags(withGuideFlags(program.command("generate")))
    .description("ask a model, with a live view; only the accepted answer goes to stdout")
    .argument("<prompt>")
    .option("--briefing", "tell the model the rules and the codebase's conventions first")
    .addOption(choice("--delivery <delivery>", "how the answer is released", ["blocks", "answer", "statements"]))
    .addOption(choice("--stop <when>", "when to abort a rejected attempt", ["block", "early"]))
    .action(lazy(() => import("./commands/generate.js")));
  withGuideFlags(program.command("watch"))
    .description("read an answer on stdin and print its events")
    .action(lazy(() => import("./commands/watch.js")));
  program
    .command("serve")
    .description("guide any client, as a proxy in front of its provider")
    .option("--upstream <url>", "the provider's address, to which each request's path is appended")
    .addOption(new Option("--demo", "show one repair against a scripted provider; needs no key").conflicts("upstream"))
    .option("--port <n>", "0 takes any free one", naturalNumber, 8484)
    .option("--host <address>", "any other than loopback needs GUIDERAIL_TOKEN", "127.0.0.1")
    .option("--allow-host <name>", "a name by which clients may call it", collect)
    .addOption(schemaFlag())
    .addOption(providerFlag())
    .addOption(choice("--mode <mode>", "soft only reports", ["hard", "soft"]))
    .option("--max-attempts <n>", "the first attempt counts", wholeNumber, 3)
    .option("--max-body <megabytes>", "a larger request gets 413", wholeNumber, 32)
    .option("--max-streams <n>", "with this many requests open, the next gets 429", wholeNumber, 2000)
    .action(lazy(() => import("./commands/serve.js")));
  program
    .command("hook")
    .description("check a coding agent's pending tool call on stdin, or add that hook to the project's settings")
    .usage("[install | uninstall] AGENT")
    .argument("<action>", "install or uninstall; leave it out to check a call")
    .argument("[agent]", AGENT_NAMES.join(", "))
    .action(lazy(() => import("./commands/hook.js")));
  withEndpointFlags(program.command("bench"))
    .description("compare guided with unguided generation on your own endpoint")
    .addOption(schemaFlag())
    .option("--style-model <file>", "a model made by train")
    .option("--tasks <file>", "HumanEval's JSONL form, or a prompt a line; else the tasks that come with Guiderail")
    .option("--every <n>", "take every n-th task", wholeNumber, 1)
    .option("--limit <n>", "take at most this many tasks", wholeNumber)
    .option(
      "--arms <names>",
      "of unguided,briefing,feedback,early-stop,resume,mend,resample (the default),mend-first,resume-first,temperature,stepped,style-bias,conform",
    )
    .option("--no-continuation", "send no prefill in any arm, as to a provider that takes none")
    .option("--seed <n>", "the first seed", naturalNumber, 1)
    .option("--samples <n>", "how many seeds for each task", wholeNumber, 1)
    .option("--concurrency <n>", "how many tasks at once", wholeNumber, 4)
    .option("--run-tests", "run the generated code, in a temporary folder with limits on time and memory")
    .option("--test-timeout <seconds>", "for one task's tests", wholeNumber, 10)
    .option("--python <command>", "what runs the tests", "python3")
    .option(
      "--out <folder>",
      "for replies, results and the report; a run goes on from what is there",
      "guiderail-bench",
    )
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/bench.js")));
}

function gateCommands(program: Command): void {
  program
    .command("check")
    .description("check files and folders against the rules")
    .argument("[paths...]", "files or folders; else this folder")
    .option("--file <path>", "the same as naming it", collect)
    .option("--stdin", "check the code on stdin")
    .option("--filename <name>", "the name of the code on stdin")
    .option("--only-sources", "skip a named file unless its extension or a #! line for Python shows it to be code")
    .option("--no-scope", "check files outside the schema's scope too")
    .option("--fix", "apply the safe fixes, and report what is left; with --stdin, print the fixed code")
    .addOption(new Option("--diff", "print the fixes as a patch, and write nothing").conflicts("fix"))
    .addOption(schemaFlag())
    .addOption(formatFlag("sarif", "github"))
    .action(lazy(() => import("./commands/check.js")));
  program
    .command("init")
    .description("write a .gate_schema.yaml here")
    .option("--schema <name>", "the schema to start from", "recommended")
    .action(lazy(() => import("./commands/init.js")));
  program
    .command("status")
    .description("show the config, schema and mode in force")
    .option("-v, --verbose", "also the scope and every rule")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/status.js")));
  program
    .command("list-rules")
    .description("list every rule, or those of one schema")
    .addOption(schemaFlag())
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/list-rules.js")));
  program
    .command("new-rule")
    .description("write a rule, from flags or by answering questions")
    .argument("[id]")
    .option("--pattern <text>", "text or a regex to look for")
    .option("--query <query>", "a tree-sitter query")
    .option("--select <codes>", "Ruff codes, separated by commas")
    .option("--plugin <file>", "a file in plugins/")
    .option("--type <type>", "any other type of check")
    .option("--param <key=value>", "a parameter of the check, in YAML", collect)
    .option("--expect <what>", "absent or present")
    .option("--message <text>", "what is wrong")
    .option("--fix <text>", "how to fix it")
    .option("--severity <severity>", "block or warn")
    .option("--name <text>", "a title")
    .option("--description <text>", "why the rule exists")
    .option("--languages <names>", "separated by commas; else python")
    .option("--fail-example <code>", "code that breaks the rule")
    .option("--pass-example <code>", "code that keeps it")
    .action(lazy(() => import("./commands/new-rule.js")));
  program
    .command("test-rule")
    .description("run one rule on a file, or on its own examples")
    .argument("<rule>")
    .argument("[file]")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/test-rule.js")));
  program
    .command("enable-rule")
    .description("switch a rule on in the config")
    .argument("<rule>")
    .action(lazy(() => import("./commands/enable-rule.js")));
  program
    .command("disable-rule")
    .description("switch a rule off in the config")
    .argument("<rule>")
    .action(lazy(() => import("./commands/disable-rule.js")));
  program
    .command("lint-rules")
    .description("check every rule, schema and example, and the config")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/lint-rules.js")));
  program
    .command("log")
    .description("sum up the log: the most broken rules, and attempts to pass")
    .argument("[file]")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/log.js")));
}

function enforcementCommands(program: Command): void {
  const shellFlag = (): Option =>
    new Option("--shell <shell>", "else told from $SHELL").choices(["bash", "zsh", "fish"]);
  program
    .command("activate")
    .description("print the shell commands that gate Python as it runs")
    .addOption(choice("--mode <mode>", "soft only reports", ["hard", "soft"]))
    .addOption(shellFlag())
    .action(lazy(() => import("./commands/activate.js")));
  program
    .command("deactivate")
    .description("print the shell commands that undo activate")
    .addOption(shellFlag())
    .action(lazy(() => import("./commands/deactivate.js")));
  program
    .command("serve-checks", { hidden: true })
    .addOption(schemaFlag())
    .action(lazy(() => import("./commands/serve-checks.js")));
}

function styleCommands(program: Command): void {
  program
    .command("learn")
    .description("find a codebase's conventions, and set the config to follow them")
    .argument("[paths...]", "files and folders to learn from; else this folder")
    .option("--off <choice>", "switch a convention off, such as python/quotes", collect)
    .option("--exclude <pattern>", "in .gitignore form", collect)
    .option("-o, --out <file>", "the model to write; else style-model.json beside the config")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/learn.js")));
  program
    .command("train")
    .description("learn a codebase's style")
    .usage("[options] PATH... OUT")
    .argument("<paths...>", "files and folders to learn from, then the model file, or a folder to put it in")
    .addOption(choice("--model-type <type>", "which levels to learn", ["both", "ast", "semantic"]))
    .option("--order <n>", "how many states a context holds, 1 to 3", wholeNumber, 2)
    .option("--min-count <n>", "drop transitions seen less often", wholeNumber, 1)
    .option("--exclude <pattern>", "in .gitignore form", collect)
    .option("--workers <n>", "else one a core", wholeNumber)
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/train.js")));
  program
    .command("validate")
    .description("score files against a model, least idiomatic first")
    .argument("<model>")
    .argument("<paths...>")
    .option("--threshold <confidence>", "exit 1 if a file is below it", share, 0.3)
    .option("--weights <syntax,semantic>", "how much each level counts", weights)
    .option("-v, --verbose", "also the transitions")
    .option("--html [file]", "write a page with the source shaded by surprise")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/validate.js")));
  program
    .command("query")
    .description("what a model expects after some code")
    .argument("<model>")
    .argument("<code>", "code, or an idiom's name")
    .option("--top-k <n>", "how many to list", wholeNumber, 5)
    .option("--language <name>", "else the model's first")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/query.js")));
  program
    .command("stats")
    .description("what a model holds")
    .argument("<model>")
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/stats.js")));
  program
    .command("compare")
    .description("the idioms in which two models differ most")
    .argument("<a>")
    .argument("<b>")
    .option("--top-k <n>", "how many to list", wholeNumber, 15)
    .addOption(formatFlag())
    .action(lazy(() => import("./commands/compare.js")));
  program
    .command("merge")
    .description("add up models that were trained apart")
    .usage("MODEL... OUT")
    .argument("<models...>")
    .action(lazy(() => import("./commands/merge.js")));
  program
    .command("export")
    .description("write a model as a module with no dependencies")
    .argument("<model>")
    .addOption(
      new Option("--to <language>", "else python for an --out that ends in .py, else esm").choices(["esm", "python"]),
    )
    .option("-o, --out <file>", "else stdout")
    .action(lazy(() => import("./commands/export.js")));
  program
    .command("style-guide")
    .description("write a codebase's conventions as a page for contributors and agents")
    .argument("<model>")
    .argument("[src]", "where to take real examples from")
    .option("-o, --out <file>", "else stdout")
    .action(lazy(() => import("./commands/style-guide.js")));
}
