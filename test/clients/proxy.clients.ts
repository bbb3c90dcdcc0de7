// Real clients, through `guiderail serve`, against a scripted provider.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../support/project.js";
import { CLIENTS } from "./clients.js";
import { fileWith, OLD, REPAIRED, runClient, startProvider, startProxy } from "./support.js";

async function run(client, learnsAt) {
  const folder = project({ "parse.py": fileWith(OLD), ...client.files });
  const provider = await startProvider(client.write, learnsAt);
  await startProxy(provider.baseURL, folder);
  const { code, output } = await runClient(client, folder);
  return { code, output, file: readFileSync(join(folder, "parse.py"), "utf8"), purposes: provider.purposes() };
}

const clientsOwn = (purposes) => purposes.filter((purpose) => purpose !== "mend" && purpose !== "retry");

describe.each(Object.entries(CLIENTS))("%s", (_, client) => {
  test.each(["mend", "retry"])("saves the file that a %s has repaired", async (step) => {
    const { code, output, file, purposes } = await run(client, step);
    expect(file, output).toBe(fileWith(REPAIRED));
    expect(output).not.toContain("eval(");
    expect(code, output).toBe(0);
    expect(purposes.filter((purpose) => purpose !== "result").at(-1)).toBe(step);
    expect(clientsOwn(purposes)).toEqual(client.hasTools ? ["task", "result"] : ["task"]);
  });

  test("stops, shows the rule and writes nothing when attempts run out", async () => {
    const { code, output, file, purposes } = await run(client, undefined);
    expect(file, output).toBe(fileWith(OLD));
    expect(output).toContain("no-eval");
    expect(output).not.toContain("eval(text)");
    expect(code, output).toBe(client.codeOnFailure ?? 1);
    expect(purposes.filter((purpose) => purpose === "retry")).toHaveLength(2);
    expect(clientsOwn(purposes), output).toEqual(["task"]);
  });
});
