// How each client is run, with its telemetry and downloads off, and how a model writes a file in it.
import { fileURLToPath } from "node:url";
import { baseUrls, fence, fileWith, OLD, PROXY, recipe, TASK } from "./support.js";

const call = (name, input, custom = false) => ({ text: "I will.", toolCalls: [{ name, arguments: input, custom }] });
const patchTo = (line) =>
  `*** Begin Patch\n*** Update File: parse.py\n@@\n def parse(text):\n-    ${OLD}\n+    ${line}\n*** End Patch\n`;

function sdk(api, manner) {
  const script = fileURLToPath(new URL("write_with_sdk.py", import.meta.url));
  return {
    install: "sdks",
    command: ["python", script, api, manner, TASK],
    env: baseUrls(PROXY),
    write: (line) => `Here it is.\n\n${fence(fileWith(line))}`,
  };
}

function aider(format, ...flags) {
  const [, variable, value, command] = /^(\w+)=(\S+) (.*)$/m.exec(recipe("aider", "sh"));
  const off = ["analytics", "check-update", "show-model-warnings", "show-release-notes", "git"];
  const quiet = [...off.map((name) => `--no-${name}`), "--yes-always"];
  // Without a model's size, aider tries to download it.
  const size = { max_input_tokens: 100_000 };
  const edit = (line) =>
    format === "whole" ? fileWith(line) : `<<<<<<< SEARCH\n    ${OLD}\n=======\n    ${line}\n>>>>>>> REPLACE\n`;
  return {
    install: "aider",
    command: [...command.split(" "), ...quiet, "--edit-format", format, ...flags, "--message", TASK, "parse.py"],
    env: { [variable]: value, LITELLM_LOCAL_MODEL_COST_MAP: "True" },
    files: {
      ".aider.model.metadata.json": JSON.stringify({
        "openai/gpt-4.1": size,
        "openai/gpt-4.1-mini": size,
        "gpt-4.1": size,
      }),
    },
    write: (line) => `Here it is.\n\nparse.py\n${fence(edit(line))}`,
    codeOnFailure: 0,
  };
}

function opencode(model, write) {
  const config = JSON.parse(recipe("opencode", "json"));
  const { options } = config.provider.openai;
  config.provider.chat = { npm: "@ai-sdk/openai-compatible", options, models: { scripted: {} } };
  const switches = ["AUTOUPDATE", "MODELS_FETCH", "LSP_DOWNLOAD", "DEFAULT_PLUGINS"];
  return {
    install: "opencode",
    command: ["opencode", "run", "--model", model, TASK],
    env: Object.fromEntries(switches.map((name) => [`OPENCODE_DISABLE_${name}`, "1"])),
    files: { "opencode.json": JSON.stringify({ ...config, share: "disabled" }) },
    write,
    hasTools: true,
  };
}

function codex(flags, write) {
  const config = `check_for_update_on_startup = false
web_search = "disabled"
${recipe("Codex", "toml")}
[analytics]
enabled = false
[features]
remote_models = false
`;
  return {
    install: "codex",
    command: ["codex", "exec", "--skip-git-repo-check", "-s", "workspace-write", ...flags, TASK],
    settings: { ".codex/config.toml": config },
    write,
    hasTools: true,
  };
}

export const CLIENTS = {
  "openai, Chat, streamed": sdk("chat", "streamed"),
  "openai, Chat, whole": sdk("chat", "whole"),
  "openai, Responses, streamed": sdk("responses", "streamed"),
  "openai, Responses, whole": sdk("responses", "whole"),
  "openai, Responses, tool call": {
    ...sdk("tool", "streamed"),
    write: (line) => call("write_file", { path: "parse.py", content: fileWith(line) }),
  },
  "anthropic, streamed": sdk("messages", "streamed"),
  "anthropic, whole": sdk("messages", "whole"),
  "aider, diff": aider("diff"),
  "aider, whole file": aider("whole"),
  "aider, not streamed": aider("diff", "--no-stream"),
  "opencode, Chat, write": opencode("chat/scripted", (line) =>
    call("write", { filePath: "parse.py", content: fileWith(line) }),
  ),
  "opencode, Messages, edit": opencode("anthropic/claude-sonnet-4-5", (line) =>
    call("edit", { filePath: "parse.py", oldString: OLD, newString: line }),
  ),
  "opencode, Responses, patch": opencode("openai/gpt-5.5", (line) => call("apply_patch", { patchText: patchTo(line) })),
  "Codex, exec": codex([], (line) =>
    call("exec", `text(await tools.apply_patch(${JSON.stringify(patchTo(line))}));`, true),
  ),
  "Codex, apply_patch": codex(["--model", "gpt-5.5"], (line) => call("apply_patch", patchTo(line), true)),
  "Codex, here-document": codex(["--model", "gpt-5.5"], (line) =>
    call("exec_command", { cmd: `cat > parse.py <<'EOF'\n${fileWith(line)}EOF` }),
  ),
};
