import { escapeHtml } from "../src/cli/view/html.js";
import { compileRule } from "../src/gate/config/compile-rule.js";
import { Library } from "../src/gate/config/library.js";
import { Policy, refuseOption } from "../src/gate/config/policy.js";
import { hasFix } from "../src/gate/fixes.js";
import { needsWholeCode } from "../src/gate/rule.js";
import { LANGUAGES } from "../src/languages/index.js";
import { nodeHost } from "../src/node/host.js";

const GENERATED = "<!-- Made by `npm run generate`. -->";

export function ruleReference(): string {
  const library = new Library(nodeHost, "");
  const schemas = library.names("schemas").map((name) => Policy.read(nodeHost, name, ".").schema);
  const overview = schemas.map(({ name, description, rules, scope }) => {
    const ids = (severity: string): string =>
      rules
        .filter((rule) => rule.severity === severity)
        .map(({ id }) => `[${id}](#${id})`)
        .join(", ");
    const exempt = [...(scope?.exempt_paths ?? []), ...(scope?.exempt_files ?? [])].join(", ");
    return `| \`${name}\`: ${description} | ${ids("block")} | ${ids("warn")} | ${scope?.gated_paths.join(", ") || "every file"}${exempt && `; not \`${exempt}\``} |`;
  });
  const rules = library.names("rules").map((id) => {
    const rule = compileRule(id, library.open("rules", id, refuseOption), [], library);
    const { definition, languages, severity, check } = rule;
    const examples = (["fail", "pass"] as const).flatMap((kind) =>
      languages.flatMap((language) => {
        const own = definition.examples[kind].filter((example) => (example.language ?? languages[0]) === language);
        const fenced = (code: string): string => `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;
        // The example that has a fix comes last, next to its fixed code.
        const withFix = own.find(({ fixed }) => fixed !== undefined);
        const shown = withFix ? [...own.filter((one) => one !== withFix).slice(0, 1), withFix] : own.slice(0, 2);
        const codes = shown.flatMap(({ code, before, params, files = {} }) => [
          ...(before === undefined ? [] : [fenced(before), "edited to:"]),
          fenced((params ? `# with ${JSON.stringify(params)}\n` : "") + code),
          ...Object.entries(files).map(
            ([path, text]) => `beside \`${path}\`:\n\n\`\`\`text\n${text.trimEnd()}\n\`\`\``,
          ),
        ]);
        const fix = withFix
          ? [shown.length > 1 ? "The fix makes the second:" : "The fix makes it:", fenced(withFix.fixed ?? "")]
          : [];
        return own.length === 0 ? [] : [kind === "fail" ? "Breaks it:" : "Keeps it:", ...codes, ...fix];
      }),
    );
    const settled = needsWholeCode(check) ? "the whole file" : "one statement";
    const fix = LANGUAGES.some((language) => hasFix(rule, language)) ? " Has a [fix](rules.md#fixes)." : "";
    return [
      `## ${id}`,
      definition.description,
      `Default: ${severity}. Languages: ${languages.join(", ")}. Settled by ${settled}.${fix}`,
      ...examples,
    ].join("\n\n");
  });
  const table = ["| Schema | Blocks | Warns | Gates |", "|---|---|---|---|", ...overview].join("\n");
  const syntax =
    "Every schema also has `valid-syntax`, which blocks code that does not compile and cannot be switched off.";
  return `${[GENERATED, "# Rule reference", table, syntax, ...rules].join("\n\n")}\n`;
}

function cell(code: string): string {
  return `<pre>${escapeHtml(code).replaceAll("|", "&#124;").replaceAll("\n", "<br>")}</pre>`;
}

export function choiceReference(): string {
  const sections = LANGUAGES.flatMap(({ name, style }) => {
    const rows = (style?.choices ?? []).flatMap(({ id, ways, mend }) =>
      Object.entries(ways).flatMap(([way, { instruction, example, isOmission }]) =>
        isOmission
          ? []
          : `| \`${id}\` | \`${way}\` | ${instruction.replaceAll("|", "\\|")} | ${cell(example.trimEnd())} | ${mend ? "yes" : ""} |`,
      ),
    );
    const head = ["| Choice | Way | Instruction | Example | May be mended |", "|---|---|---|---|---|"];
    return rows.length > 0 ? `## ${name}\n\n${[...head, ...rows].join("\n")}` : [];
  });
  const lead = "These are the ways that [`guiderail learn`](conventions.md) can find to be a project's conventions.";
  return `${[GENERATED, "# Choice reference", lead, ...sections].join("\n\n")}\n`;
}

export function idiomReference(): string {
  const sections = LANGUAGES.flatMap(({ name, style }) => {
    if (!style) return [];
    const rows = style.idioms.map(
      (idiom) =>
        `| \`${idiom.name}\` | ${idiom.description.replaceAll("|", "\\|")} | ${cell(idiom.example)} | ${cell(idiom.lookAlike)} |`,
    );
    return `## ${name}\n\n${["| Idiom | What it is | Example | Not this |", "|---|---|---|---|", ...rows].join("\n")}`;
  });
  return `${[GENERATED, "# Idiom reference", "An idiom is reported at the first statement that settles it, and is never taken back.", ...sections].join("\n\n")}\n`;
}
