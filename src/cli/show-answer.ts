import { GuideError, messageOf } from "../errors.js";
import { GuideBlockedError } from "../guide/blocked-error.js";
import type { GuideResult } from "../guide/events.js";
import type { Guide } from "../guide/guide.js";
import { printable } from "../terminal-text.js";
import type { Ask } from "./endpoint.js";
import { EXIT, type ExitCode, note } from "./terminal.js";
import { viewOn } from "./view/live-view.js";

/** Asks with the live view on stderr, then prints the accepted answer. Under `json`, prints the events instead. */
export async function showAnswer(ask: Ask, prompt: string, guide: Guide, format: "text" | "json"): Promise<ExitCode> {
  const show = viewOn(format === "json" ? process.stdout : process.stderr, format);
  let result: GuideResult | undefined;
  try {
    await ask(prompt, guide, {
      onEvent(event) {
        if (event.type === "done") result = event;
        show(event);
      },
    });
  } catch (error) {
    if (error instanceof GuideError) throw error;
    if (!(error instanceof GuideBlockedError)) throw requestError(error);
    note(error.message);
    return EXIT.blocked;
  }
  const { text } = result as GuideResult;
  if (format === "text") {
    const shown = process.stdout.isTTY ? `\n${printable(text.replaceAll("\r\n", "\n"))}` : text;
    process.stdout.write(shown.endsWith("\n") ? shown : `${shown}\n`);
  }
  return EXIT.passed;
}

export function requestError(error: unknown): GuideError {
  let root = error;
  while (root instanceof Error && root.cause) root = root.cause;
  let message = root === error ? messageOf(error) : `${messageOf(error)} (${messageOf(root)})`;
  // A server may quote the key that it refuses.
  for (const key of [process.env.OPENAI_API_KEY, process.env.ANTHROPIC_API_KEY, process.env.ANTHROPIC_AUTH_TOKEN]) {
    if (key && key.length >= 8) message = message.replaceAll(key, "[key]");
  }
  return new GuideError("incomplete", `The request failed: ${message}. Check --base-url, --model and the API key.`);
}
