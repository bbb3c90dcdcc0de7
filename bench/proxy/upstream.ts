// The scripted provider of the proxy's benchmark, which runs as a process of its own.
import { scriptedProvider } from "guiderail/testing";
import { answerFor, soundLine } from "./answers.js";

const options = {};
const provider = await scriptedProvider(({ body }) => {
  const [task, ...feedback] = body.messages as { content: string }[];
  const [id, kind] = String(task?.content).split(" ");
  return feedback.length > 0
    ? `\`\`\`python\n${soundLine(Number(id))}\n\`\`\``
    : answerFor(Number(id), kind === "flawed");
}, options);

// Each message sets the size of chunks and the pause between them, and is answered with the number of requests so far.
process.on("message", (pace) => {
  Object.assign(options, pace);
  process.send?.(provider.requests.length);
});
process.on("disconnect", () => process.exit());
process.send?.(provider.baseURL);
