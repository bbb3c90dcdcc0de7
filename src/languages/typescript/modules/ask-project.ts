import { GuideError } from "../../../errors.js";
import type { FactOptions } from "../facts/fact.js";
import { UnusableManifest } from "./json-file.js";
import { Surroundings } from "./surroundings.js";

export type Ask = <Answer>(question: (around: Surroundings | undefined) => Answer) => Answer | undefined;

/**
 * Lets a fact put questions to the project. A question that meets a broken manifest has no answer. It is an error only
 * if the fact blocks and the manifest is the user's, since a rule that warns must not fail a build.
 */
export function askProject(fact: string, { project, facts }: FactOptions): Ask {
  let around: Surroundings | undefined;
  return (question) => {
    if (!around && project && project.folders.length > 0) around = new Surroundings(project);
    try {
      return question(around);
    } catch (error) {
      if (!(error instanceof UnusableManifest)) throw error;
      const { path, line } = error;
      const blocks = facts?.some(({ name, blocking }) => name === fact && blocking);
      if (!blocks || line === undefined || project?.isFromAnswer(path)) return undefined;
      throw new GuideError(
        "config",
        `${path}:${line}: this is not a valid JSON object, so imports cannot be checked against it. ` +
          "Correct this line or the end of the one before it.",
      );
    }
  };
}
