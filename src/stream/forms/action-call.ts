// A tool call in the ReAct manner: a line `Action: name`, and then `Action Input:` with the arguments.

import { type Body, type Form, type Reading, unlabelled } from "../form.js";
import { JsonBody } from "./json-call.js";

const ACTION = /^Action: ?[\w.-]+\s*$/;
const INPUT = /^Action Input: ?/;
/** Both lines, up to the arguments. The group is the tool's name. */
export const ACTION_LEAD = /^Action: ?([\w.-]+)\s*Action Input: ?/;

export const actionCall: Form = {
  mayStart: (start) => "Action: ".startsWith(start) || ACTION.test(start),
  open: (text) => (ACTION.test(text) ? { kind: unlabelled("call"), body: new ActionBody() } : undefined),
};

class ActionBody implements Body {
  #hasName = false;
  #json: Body | undefined;

  take(line: string): Reading {
    if (this.#json) return this.#json.take(line);
    if (!this.#hasName) {
      this.#hasName = true;
      return { type: "undecided", text: line };
    }
    const lead = INPUT.exec(line)?.[0];
    if (lead === undefined || line.includes("```", lead.length - 1)) return { type: "outside" };
    if (!/^\s*(?:$|\{)/.test(line.slice(lead.length))) return { type: "closing", code: line };
    this.#json = new JsonBody(lead.length);
    return this.#json.take(line);
  }
}
