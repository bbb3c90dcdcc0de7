import { say } from "./terminal.js";

/** Prints rows with their columns lined up. */
export function sayTable(rows: readonly (readonly (string | number)[])[], indent = ""): void {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? "").length)));
  for (const row of rows)
    say(
      indent +
        row
          .map((cell, column) => String(cell).padEnd(widths[column] ?? 0))
          .join("  ")
          .trimEnd(),
    );
}
