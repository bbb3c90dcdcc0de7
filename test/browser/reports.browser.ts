import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { fenced } from "../support/answers.js";
import { corpus, writeFunction } from "../support/corpus.js";
import { cli, project } from "../support/project.js";
import { serve } from "../support/streams.js";

const MARKUP = '</table><img src=x onerror="document.title=1">';
const PHONE = { width: 320, height: 640 };

let browser;
beforeAll(async () => {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path.");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterAll(() => browser?.close());

async function open(path) {
  const page = await browser.newPage({ viewport: PHONE });
  onTestFinished(() => page.close());
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  expect(problems).toEqual([]);
  return page;
}

const widthOf = (page) => page.evaluate("document.documentElement.scrollWidth");

test("the style report lists the files, and opens one to its shaded source", async () => {
  const name = `<i>${"long".repeat(30)}.py`;
  const source = `${writeFunction("nested")}    # ${MARKUP}\n`;
  const files = { [`new/${name}`]: source, "new/own.py": writeFunction("flat"), "new/__init__.py": "# Empty.\n" };
  const cwd = project({ ...corpus("flat"), ...files });
  await cli(["train", "flat", "model.json"], { cwd });
  await cli(["validate", "model.json", "new", "--html"], { cwd });
  const page = await open(join(cwd, "style-report.html"));

  expect(await page.locator("summary").allTextContents()).toEqual([
    expect.stringContaining(name),
    expect.stringContaining("own.py"),
    expect.stringContaining("__init__.py too little code to judge"),
  ]);
  const file = page.locator("details").first();
  const shaded = file.locator("tr[title]").first();
  expect(await shaded.isVisible()).toBe(false);
  await file.locator("summary").click();
  expect(await shaded.isVisible()).toBe(true);
  expect(await shaded.getAttribute("title")).toMatch(/^[A-Z][\w `']+: .*%\)\./);
  expect(await page.evaluate("getComputedStyle(document.querySelector('tr[title]')).backgroundColor")).toMatch(
    /^rgba\(235, 90, 40/,
  );
  const lines = await file.locator("tr:not(.hint) td:last-child").allTextContents();
  expect(lines.join("\n").trimEnd()).toBe(source.trimEnd());
  expect(await page.locator("img, i").count()).toBe(0);
  expect(await widthOf(page)).toBe(PHONE.width);
});

test("the benchmark's report draws a bar for each arm, and fits a phone", async () => {
  const provider = await serve(() => fenced("total = 1"));
  const cwd = project({ "tasks.txt": "Add.\n" });
  const flags = ["--base-url", `${provider.baseURL}/v1`, "--tasks", "tasks.txt", "--arms", "unguided,mend"];
  await cli(["bench", "--model", MARKUP, ...flags], { cwd });
  const page = await open(join(cwd, "guiderail-bench/report.html"));

  expect(await page.locator("p").first().textContent()).toContain(MARKUP);
  const bars = await page.getByRole("img", { name: "Gate passes" }).locator("rect").all();
  expect(bars).toHaveLength(2);
  for (const bar of bars) expect((await bar.boundingBox()).width).toBeGreaterThan(100);
  expect(await widthOf(page)).toBe(PHONE.width);
});
