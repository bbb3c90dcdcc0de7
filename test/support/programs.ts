// Small random programs that use a few one-letter names in every kind of scope, and record what they see with `log`.
// Many of them fail at run time, which a fix has to keep too.

const indent = (lines) => lines.map((line) => `    ${line}`);

export function pythonProgram({ pick, below, some }) {
  let count = 0;
  const name = () => pick(["x", "y", "n"]);
  const value = (depth = 2) => {
    const inner = () => value(depth - 1);
    const leaves = [name, name, () => String(below(9))];
    const nested = [
      () => `(${inner()} + ${inner()})`,
      () => `sum([${inner()} for ${name()} in [${inner()}, 1]])`,
      () => `sum(${inner()} for ${name()} in [${name()}] for ${name()} in [${name()}, 2] if ${name()})`,
      () => `(lambda ${name()}=${inner()}: ${inner()})()`,
      () => `(lambda: ${inner()})()`,
      () => `dict(x=${inner()})["x"]`,
      () => `(lambda: (${name()} := ${below(9)}) + ${name()})()`,
    ];
    return pick(depth > 0 ? [...leaves, ...nested] : leaves)();
  };
  const body = (depth) => [statement(depth), ...some(2, () => statement(depth))].flat();
  const statement = (depth) => {
    const block = () => indent(body(depth - 1));
    const simple = [
      () => [`${name()} = ${value()}`],
      () => [`${name()}, ${name()} = ${value(1)}, ${value(1)}`],
      () => [`${name()} += 1`],
      () => [`log(${value()})`],
      () => [`log([(${name()} := part) for part in [${below(9)}]])`],
      () => [`log(f"{${name()}=} {${name()} + ${name()} = :>4} {${name()}}")`],
      () => [`log(${pick(["locals().get('x')", "eval('y')", "globals().get('n')", "1", "2", "3", "4", "5", "6"])})`],
    ];
    const compound = [
      () => [`for ${name()} in range(2):`, ...block()],
      () => ["try:", ...block(), "except:", "    log('caught')"],
      () => ["try:", "    1 / 0", `except ZeroDivisionError as ${name()}:`, "    log('caught')"],
      () => [`match [${value(1)}, 2]:`, `    case [${name()}, *_]:`, ...indent(block())],
      () => [`class Box${count++}:`, ...block()],
      () => {
        const own = `run${count++}`;
        const declared = pick([[], [], [`    global ${name()}`], [`    nonlocal ${name()}`]]);
        const parameters = pick(["", `${name()}=${name()}`, "sizes=[1, 2]", "sizes: list = [3]"]);
        const use = parameters.startsWith("sizes") ? ["    log(sum(sizes))"] : [];
        return [`def ${own}(${parameters}):`, ...declared, ...use, ...block(), `${own}()`];
      },
    ];
    return pick(depth > 0 ? [...simple, ...compound, ...compound] : simple)();
  };
  const start = "x, y, n = 1, 2, 3";
  const lines = below(2) ? [start, ...body(3)] : ["def outer():", ...indent([start, ...body(3)]), "outer()"];
  return `${lines.join("\n")}\n`;
}

/** Definitions, then prints among statements that depend on what the prints' arguments do. */
export function pythonDemo({ pick, some }) {
  const statement = (depth) => {
    const block = () => indent([statement(depth - 1), ...some(1, () => statement(depth - 1))].flat());
    const simple = [
      ["print(double(2))  # 4"],
      ["# Show the top.", "print('Top:', take(stack))"],
      ["print(f'{stack.pop()}')", ""],
      ["print(size)"],
      ["size = double(size)"],
      ["log((size, len(stack)))"],
    ];
    const compound = [
      () => ["for size in [1, 2]:", ...block()],
      () => ["if size > 1:", ...block(), "else:", ...block()],
      () => ["try:", ...block(), "except IndexError:", ...block()],
      () => ["if __name__ == '__main__':", ...block()],
    ];
    return depth > 0 && pick([true, false]) ? pick(compound)() : pick(simple);
  };
  const definitions = "def double(number):\n    return number * 2\ndef take(items):\n    return items.pop()\n";
  const lines = ["stack = list(range(99))", "size = double(1)", statement(2), some(3, () => statement(2))].flat(2);
  return `${definitions}\n${lines.join("\n")}\n`;
}

export function scriptProgram({ pick, below, some }) {
  let count = 0;
  const name = () => pick(["a", "b", "c", "d"]);
  const value = () => pick([name(), "1", "2", "3", "4", `typeof ${name()}`, `(() => ${name()})()`]);
  const body = (depth) => [statement(depth), ...some(2, () => statement(depth))].join("\n");
  const statement = (depth) => {
    const [own, block] = [name(), () => `{\n${body(depth - 1)}\n}`];
    const simple = [
      () => `var ${own} = ${value()};\nlog(${own});`,
      () => `var ${own} = ${value()}, ${name()};`,
      () => `var { ${own} = 5 } = {};\nlater(() => ${own});`,
      () => `var ${own};\nlog(${own});\n${own} = ${below(9)};`,
      () => `log(typeof ${own})`,
      () => `;[${own}] = [${below(9)}];`,
      () => `later(() => typeof ${own});`,
      () => pick(["debugger;", "if (log(0)) debugger;", "log(1)\ndebugger;\n[2].map(log);", "if (1) { debugger }"]),
    ];
    const compound = [
      () => `for (var ${own} = 0; ${own} < 2 && fuel(); ${own}++) ${block()}`,
      () => `for (var ${own} of [1, 2]) ${block()}`,
      () => `if (${below(2)}) ${block()}`,
      () => `switch (${below(2)}) {\ncase 0:\n${body(depth - 1)}\ncase 1:\n${body(depth - 1)}\n}`,
      () => `try ${block()} catch (${own}) { log("caught"); }`,
      () => `;((${pick(["", own, `e = typeof ${own}`])}) => ${block()})();`,
      () => `run${++count}();\nvar ${own} = 7;\nfunction run${count}() ${block()}`,
      () => `function run${++count}() { return typeof ${own}; }\nvar ${own} = 8;\nlog(run${count}());`,
    ];
    return pick(depth > 0 ? [...simple, ...compound] : simple)();
  };
  return `${body(2)}\n`;
}
