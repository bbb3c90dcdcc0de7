import type { Emit } from "../../src/guide/events.js";
import type { Settings } from "../../src/guide/options.js";

/** Gives one turn's listener its `text` events a line at a time, so that they do not depend on the provider's chunks. */
export function withTextByLine(settings: Settings): Settings {
  return { ...settings, onEvent: settings.onEvent && textByLine(settings.onEvent) };
}

function textByLine(emit: Emit): Emit {
  let partial = "";
  return (event) => {
    if (event.type !== "text") {
      if (partial !== "") emit({ type: "text", text: partial });
      partial = "";
      emit(event);
      return;
    }
    const { text } = event;
    let from = 0;
    for (let end = text.indexOf("\n") + 1; end > 0; end = text.indexOf("\n", from) + 1) {
      emit({ type: "text", text: partial + text.slice(from, end) });
      partial = "";
      from = end;
    }
    partial += text.slice(from);
  };
}
