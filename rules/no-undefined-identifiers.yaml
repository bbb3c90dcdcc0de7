name: No undefined identifiers
description: >-
  A name that nothing declares throws as soon as it is reached, and is usually a missing import or a slip. The globals
  of every runtime count as declared, and so do the names of the answer's earlier blocks and of the project's
  declaration files. A classic script may take names from the other scripts of its page.
brief: declare or import every name
languages: [typescript, javascript]
check:
  type: ast_check
  check: undefined_names
error:
  message: "UndefinedNameError: '{name}' is not defined"
  fix: "Import or declare '{name}'.{nearest}"
steer:
  resume: false
mend:
  question: >-
    Reply with one code fence that holds only the lines to put in their place, using a name that exists. If the name
    only lacks its import, put that import at the top of the fence, and repeat the lines as they are.
defaults:
  severity: block
examples:
  fail:
    - |
      export function total(prices: number[]) {
        return prises.reduce((sum, price) => sum + price, 0);
      }
    - language: javascript
      code: |
        const os = require("node:os");
        module.exports = path.join(os.homedir(), randomUUID());
      fixed: |
        const os = require("node:os");
        const path = require("node:path");
        const { randomUUID } = require("node:crypto");
        module.exports = path.join(os.homedir(), randomUUID());
    - |
      export const Page = () => <Sidebar open />;
  pass:
    - |
      export const first = <Item,>(items: Item[], init?: RequestInit) => pick(items, init);
      function pick<Item>([head]: Item[], init: unknown) {
        return typeof analytics === "undefined" ? head : analytics.track(init);
      }
    - language: javascript
      code: |
        const chart = new Chart(document.querySelector("canvas"), chartOptions);
        $("#reset").on("click", () => chart.reset());
