// Times the page in Chromium, for docs/web.md. Usage: node bench.js
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { PAGE, launch, scratch, settled, text, vfdemu } from "./tests/browser.js";

const CAPTURE_SIZE = 20e6;

const report = (what, ms) => console.log(`${what.padEnd(44)} ${ms.toFixed(0).padStart(6)} ms`);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs in the page. `drawn()` gives the time at which the next result has been painted. */
function instrument() {
  window.drawn = () => new Promise((resolve) => {
    const observer = new MutationObserver(([{ target }]) => {
      if (target.ariaBusy !== "false") return;
      observer.disconnect();
      setTimeout(() => resolve(performance.now()));
    });
    observer.observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
  });
  window.firstPicture = window.drawn();
  window.timeInput = async (id, value) => {
    const began = performance.now();
    document.getElementById(id).value = value;
    document.getElementById(id).dispatchEvent(new Event("input"));
    return (await window.drawn()) - began;
  };
  let last = performance.now();
  window.watchForFreezes = () => {
    window.longestFreeze = 0;
    last = performance.now();
    window.watch ??= setInterval(() => {
      window.longestFreeze = Math.max(window.longestFreeze, performance.now() - last);
      last = performance.now();
    });
  };
}

/** Starts to count the CPU time of the page's thread, which a busy computer hardly changes. */
async function cpuTimer(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  const now = async () => (await session.send("Performance.getMetrics")).metrics
    .find(({ name }) => name === "ThreadTime").value * 1000;
  const began = await now();
  return async () => (await now()) - began;
}

async function timeInputs(page, id, values) {
  const cpuTime = await cpuTimer(page);
  const times = [];
  for (const value of values) {
    times.push(await page.evaluate(([id, value]) => window.timeInput(id, value), [id, value]));
    await sleep(50);
  }
  report(`mean CPU time of an input to #${id}`, (await cpuTime()) / values.length);
  return times;
}

async function timeCapture(page, name, contents) {
  const path = scratch(name, contents);
  await page.evaluate(() => window.watchForFreezes());
  const cpuTime = await cpuTimer(page);
  const began = Date.now();
  await page.setInputFiles("#file", path);
  await page.locator("#source-title", { hasText: name }).waitFor();
  await settled(page);
  report(`${name}: reading (${await text(page, "summary")})`, Date.now() - began);
  report(`${name}: CPU time of reading`, await cpuTime());
  report(`${name}: longest freeze`, await page.evaluate(() => window.longestFreeze));
  const seeks = await timeInputs(page, "seek", [900, 100, 500, 333, 999, 17, 720, 640, 210]);
  report(`${name}: median seek`, median(seeks));
  report(`${name}: slowest seek`, Math.max(...seeks));
}

/** Frames of a cursor move, a number and a small image. */
function frames(size) {
  const frame = (i) =>
    `\x1F$\0\0\0\0Frame ${String(i).padEnd(8)}\x1F(f\x11\x20\0\x02\0\x01${"\x55\xAA".repeat(32)}`;
  const count = Math.ceil(size / frame(0).length);
  return Buffer.from(Array.from({ length: count }, (_, i) => frame(i)).join(""), "latin1");
}

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(instrument);
  await page.goto(PAGE);
  report("first picture", await page.evaluate(() => window.firstPicture));

  const example = await page.inputValue("#text");
  const edits = await timeInputs(page, "text", [..."abcdefghijklmnopqrstu"].map((letter) =>
    example.replace("Living", `Liv${letter}ng`)));
  report("median edit", median(edits));
  report("slowest edit", Math.max(...edits));

  await timeCapture(page, "20MB.bin", frames(CAPTURE_SIZE));
  vfdemu("convert", scratch("short.bin", frames(CAPTURE_SIZE / 105)), "-o", "wave.vcd");
  const waveform = readFileSync(scratch("wave.vcd"));
  await timeCapture(page, `${Math.round(waveform.length / 1e6)}MB.vcd`, waveform);
} finally {
  await browser.close();
}
