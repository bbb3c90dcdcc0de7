import type { Fact } from "./fact.js";

export const loopsWithoutProgress: Fact = ({ report, source }) => ({
  statement({ node }) {
    if (node.kind !== "For") return;
    const iterable = source.slice(node.child(1));
    if (!/track|tqdm/.test(iterable))
      report({ start: node.start, end: node.end, values: { iterable: iterable.replace(/\s+/g, " ") } });
  },
});
