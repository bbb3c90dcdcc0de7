// Each stream has a number, which its answer holds, so that an answer that reaches the wrong client is noticed.

export const soundLine = (id: number): string => `        totals[name] = totals.get(name, ${id}) + int(amount)`;

export function answerFor(id: number, isFlawed = false): string {
  return `This adds up the amounts for each name in report ${id}:

\`\`\`python
import csv


def read_totals(path: str) -> dict[str, int]:
    totals = {}
    with open(path, newline="") as file:
        rows = list(csv.reader(file))
    for name, amount in rows:
${isFlawed ? soundLine(id).replace("int(", "eval(") : soundLine(id)}
    return totals
\`\`\`

A row with a bad amount raises a ValueError.`;
}
