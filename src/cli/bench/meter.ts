interface Reading {
  /** The characters of the request's messages. */
  asked: number;
  /** The events that carried text. */
  deltas: number;
  input?: number;
  output?: number;
}

export interface Cost {
  requests: number;
  inputTokens: number;
  outputTokens: number;
}

const CHARACTERS_A_TOKEN = 4;

/** Counts the tokens of one task's requests. An aborted request reports none, so it is scaled from those that did. */
export class Meter {
  readonly #readings: Reading[] = [];
  #taken = 0;

  /** What it returns takes the data of each event of the reply. */
  open(request: string): (data: string) => void {
    const { messages, system } = JSON.parse(request);
    const reading: Reading = { asked: JSON.stringify([system, messages]).length, deltas: 0 };
    this.#readings.push(reading);
    return (data) => {
      const { choices, delta, usage, message } = data.startsWith("{") ? JSON.parse(data) : Object();
      const part = choices?.[0]?.delta ?? delta ?? {};
      if (part.content || part.text || part.reasoning_content || part.thinking) reading.deltas++;
      reading.input = usage?.prompt_tokens ?? message?.usage?.input_tokens ?? reading.input;
      reading.output = usage?.completion_tokens ?? usage?.output_tokens ?? reading.output;
    };
  }

  /** The cost of the requests since the last call. */
  take(): Cost {
    const readings = this.#readings.slice(this.#taken);
    this.#taken = this.#readings.length;
    const total = (tokens: "input" | "output", size: "asked" | "deltas", otherwise: number): number => {
      const known = this.#readings.find((reading) => reading[tokens] && reading[size]);
      const rate = known ? (known[tokens] as number) / known[size] : otherwise;
      return Math.round(readings.reduce((sum, reading) => sum + (reading[tokens] ?? reading[size] * rate), 0));
    };
    return {
      requests: readings.length,
      inputTokens: total("input", "asked", 1 / CHARACTERS_A_TOKEN),
      outputTokens: total("output", "deltas", 1),
    };
  }
}
