// Opens the page in Chromium, and does to it what a user would.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const PAGE = pathToFileURL(inProject("build-web/vfdemu.html")).href;

const folder = mkdtempSync(join(tmpdir(), "vfdemu-web-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export function scratch(name, contents) {
  if (contents !== undefined) writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Runs the program, in the scratch folder. */
export const vfdemu = (...words) =>
  spawnSync(process.env.VFDEMU ?? inProject("build/vfdemu"), words, {
    cwd: folder, encoding: "utf8", maxBuffer: 1 << 28,
  });

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });

/** Retries a check until it passes. */
export async function eventually(check, seconds = 30) {
  for (const deadline = Date.now() + 1000 * seconds; ; await sleep(20)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Types in a setting's field, or chooses from its list. */
export async function set(page, name, value) {
  const field = page.locator(`[name="${name}"]`);
  const isHidden = await page.locator(`#more:not([open]) [name="${name}"]`).count();
  if (isHidden) await page.click("#more summary");
  if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption(value);
  else await field.fill(value).then(() => field.blur());
  if (isHidden) await page.click("#more summary");
}

export const linkTo = (fields) =>
  `${PAGE}#${Object.entries(fields).map(([k, v]) => `${k}=${encodeURIComponent(v)}`).join("&")}`;

export const text = (page, id) => page.locator(`#${id}`).textContent();

/** Waits until all that the user has done is played and drawn. */
export async function settled(page) {
  await page.locator("main:not([aria-busy=true])").waitFor({ timeout: 120_000 });
}

export async function drop(page, ...paths) {
  const files = paths.map((path) => [basename(path), readFileSync(path).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of files)
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    return transfer;
  }, files);
  await page.dispatchEvent("#glass", "drop", { dataTransfer });
}

/** Returns the path of what was saved. */
export async function save(page, extension) {
  const started = page.waitForEvent("download");
  await page.click(`#save-${extension}`);
  const download = await started;
  const path = scratch(`saved-${download.suggestedFilename()}`);
  await download.saveAs(path);
  return path;
}

/** One browser for a file of tests. Each test fails if its page throws, or asks for anything. */
export function pageTests() {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser.close());
  return (name, body, { init, ...options } = {}) =>
    test(name, async () => {
      const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
      page.on("request", (asked) => asked.url().startsWith(PAGE) || faults.push(asked.url()));
      try {
        if (init) await page.addInitScript(init);
        await open(page, PAGE);
        await body(page);
        assert.deepEqual(faults, []);
      } finally {
        await page.close();
      }
    });
}

export async function open(page, address) {
  await page.goto("about:blank");
  await page.goto(address);
  await settled(page);
}

export async function type(page, trace) {
  await page.fill("#text", trace);
  await settled(page);
}

/** Waits for an element's text to be this string, or to match this pattern. */
export const shows = (page, id, expected) =>
  eventually(async () =>
    (expected instanceof RegExp ? assert.match : assert.equal)(await text(page, id), expected));
