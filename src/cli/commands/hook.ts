import { GuideError } from "../../errors.js";
import { suggest } from "../../nearest.js";
import { AGENT_NAMES, isAgentName } from "../hook/agent-names.js";
import { install, uninstall } from "../hook/install.js";
import { EXIT, type ExitCode } from "../terminal.js";

const ACTIONS = new Map(Object.entries({ install, uninstall }));

/** `guiderail hook AGENT` does not come here: main.ts starts it without the cost of the command line's parser. */
export async function run(first: string, agent: string | undefined): Promise<ExitCode> {
  const action = ACTIONS.get(first);
  if (action && isAgentName(agent)) {
    await action(agent);
    return EXIT.passed;
  }
  const unknown = action ? agent : isAgentName(first) || agent !== undefined ? undefined : first;
  throw new GuideError(
    "input",
    unknown === undefined
      ? `write "hook AGENT", "hook install AGENT" or "hook uninstall AGENT", with one of ${AGENT_NAMES.join(", ")}.`
      : `unknown agent "${unknown}". ${suggest(unknown, AGENT_NAMES)}`,
  );
}
