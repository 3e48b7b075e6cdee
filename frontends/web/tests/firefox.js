// Opens the page in Firefox, and types in it. Usage: node --test firefox.js
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import puppeteer from "puppeteer-core"; // Playwright drives only its own build of Firefox
import { eventually, linkTo } from "./browser.js";

const shows = (page, id, pattern) =>
  eventually(async () => assert.match(await page.$eval(`#${id}`, (e) => e.textContent), pattern));

test("opens a link and follows the keys in Firefox", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"]).toString().trim(),
  });
  try {
    const page = await browser.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    await page.setViewport({ width: 1280, height: 900 });
    await page.goto(linkTo({ model: "gu140x32f-7003b", trace: '"Fire"' }));
    await shows(page, "glass-text", /^Fire$/);
    await page.click("#text");
    await page.keyboard.type(' "fox" 1F 58 09');
    await shows(page, "glass-text", /^Firefox$/);
    await shows(page, "diagnostics", /^bad-parameter/);
    await page.select("#examples", "An image");
    await shows(page, "glass-text", /72 bpm/);
    await page.keyboard.down("Control");
    await page.keyboard.press("z");
    await shows(page, "glass-text", /^Firefox$/);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
});
