import { fromSSE } from "../../../adapters/sse/index.js";
import { scriptedProvider } from "../../../adapters/testing/index.js";
import { fenced } from "../../markdown.js";
import { EXIT, type ExitCode, note, say } from "../terminal.js";
import type { RunningProxy } from "./server.js";

const FLAWED = `def find_user(cursor, name):
    cursor.execute(f"SELECT * FROM users WHERE name = '{name}'")
    return cursor.fetchone()`;
const MEND = 'cursor.execute("SELECT * FROM users WHERE name = ?", (name,))';

/** Puts a proxy in front of a scripted provider, and asks it one question as any client would. */
export async function showProxy(start: (upstream: string) => Promise<RunningProxy>): Promise<ExitCode> {
  note("This demo is scripted: a local server plays a fixed answer and a fixed mend, and no model is called.\n");
  const provider = await scriptedProvider([FLAWED, MEND].map((code) => fenced(code, "python")));
  let proxy: RunningProxy | undefined;
  try {
    proxy = await start(provider.baseURL);
    say(`\nThe provider writes:\n\n${fenced(FLAWED, "python")}\n`);
    const response = await fetch(`${proxy.url}/v1/chat/completions`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ model: "scripted", stream: true, messages: [{ role: "user", content: "Find a user." }] }),
    });
    let answer = "";
    for await (const text of fromSSE(response)) answer += text;
    say(`\nThe client gets:\n\n${answer}`);
    return EXIT.passed;
  } finally {
    await proxy?.close();
    await provider.close();
  }
}
