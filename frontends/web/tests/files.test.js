import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import {
  drop, inProject, open, pageTests, save, scratch, settled, shows, text, type, vfdemu,
} from "./browser.js";

const it = pageTests();

/** The page's dots, text and diagnostics are the program's, for the same trace and options. */
async function equalsProgram(page, trace, ...options) {
  await settled(page);
  const state = JSON.parse(vfdemu("replay", "--print", "state", ...options, trace).stdout);
  const expected = [...state.diagnostics, ...state.hints]
    .map(({ code, message, offset }) => `${code} ${message} byte ${offset}`);
  const listed = (await page.locator("#diagnostics li").allTextContents())
    .map((item) => item.replace(/^hint: /, "").replace(/(line \d+ · )?(byte \d+) · .*/, "$2"))
    .filter((item) => !item.startsWith("no-input")); // which only `check` reports
  assert.deepEqual(listed.sort(), expected.sort(), trace);
  await hasProgramsGlass(page, trace, ...options);
  return state;
}

async function hasProgramsGlass(page, trace, ...options) {
  const report = vfdemu("check", "--expect", await save(page, "png"), ...options, trace).stdout;
  assert.match(report, /the glass matches/);
  const printed = vfdemu("replay", "--print", "text", ...options, trace).stdout;
  assert.equal(await text(page, "glass-text"), printed.trimEnd());
}

it("equals the program for every example", async (page) => {
  const folder = inProject("frontends/web/examples");
  const unseen = new Set(readdirSync(folder).map((f) => readFileSync(`${folder}/${f}`, "utf8")));
  for (const name of (await page.locator("#examples option").allTextContents()).slice(1, -1)) {
    await page.selectOption("#examples", name);
    const trace = await page.inputValue("#text");
    unseen.delete(trace);
    await equalsProgram(page, scratch("example.vfd", trace));
  }
  assert.equal(unseen.size, 0);
});

it("draws a dropped PBM as the program does", async (page) => {
  const picture = scratch("icon.pbm", "P1\n3 2\n101\n010\n");
  await drop(page, picture);
  await equalsProgram(page, picture);
});

it("equals the program for every model's tour, in the middle and at the end", async (page) => {
  for (const { name } of JSON.parse(vfdemu("models", "--json").stdout)) {
    await page.selectOption("[name=model]", name);
    await settled(page);
    await page.selectOption("#examples", "A tour of this model");
    await page.getByRole("button", { name: "Pause" }).click();
    await page.fill("#seek", "1000");
    const tour = scratch("tour.vfd", await page.inputValue("#text"));
    const state = await equalsProgram(page, tour);
    assert.equal(state.model, name);
    await page.fill("#seek", "500");
    await settled(page);
    const middle = Math.floor(Math.round(state.time_us * 1000) / 2);
    await hasProgramsGlass(page, tour, "--at", `${middle}ns`);
  }
});

it("equals the program for noise, long waits and the end of time", async (page) => {
  const noise = createHash("shake256", { outputLength: 300 }).update("seed").digest();
  for (const trace of [noise.toString("hex"), '"A" +1000h 1F 28 61 01 FF "B" +2s 1F'])
    await type(page, trace).then(() => equalsProgram(page, scratch("trace", trace)));
  await type(page, '"A" +2000000h +2000000h "B"');
  await shows(page, "error", /would overflow its limit of 250 years/);
});

it("reads a sample of each format as the program does", async (page) => {
  const seeds = inProject("tests/formats/trace/seeds");
  for (const format of readdirSync(seeds)) {
    const [sample] = readdirSync(`${seeds}/${format}`);
    const file = scratch(`${format}-${sample}`, readFileSync(`${seeds}/${format}/${sample}`));
    await drop(page, file);
    await shows(page, "source-title", `${format}-${sample}`);
    await settled(page);
    const { status, stderr } = vfdemu("check", `${format}-${sample}`);
    const error = (await text(page, "error")).replace(/drop it.*/, "No such file or directory");
    if (status === 2) assert.ok(stderr.endsWith(`vfdemu: ${error}\n`), stderr);
    else await equalsProgram(page, file);
  }
});

function waveform(trace) {
  assert.equal(vfdemu("convert", scratch("wave.vfd", trace), "-o", "wave.vcd").status, 0);
  return readFileSync(scratch("wave.vcd"), "utf8");
}

it("lets the user assign pins and a rate that a capture leaves open", async (page) => {
  const bare = waveform('link sync\n"Pins"').replace(" SIN ", " red ").replace(" SCK ", " blue ");
  await drop(page, scratch("open.vcd", bare));
  await shows(page, "source-title", "open.vcd");
  await page.selectOption("#pins [name=SIN]", "vfd.red");
  await page.selectOption("#pins [name=SCK]", "vfd.blue");
  await shows(page, "glass-text", "Pins");

  await drop(page, scratch("slow.vcd", waveform('baud 9600\n"Slow"').replace(/\$comment.*/, "")));
  await shows(page, "diagnostics", /^hint: wrong-baud .* 9600/);
  await page.fill("[name=baud]", "9600");
  await page.press("[name=baud]", "Enter");
  await shows(page, "glass-text", "Slow");
});

it("unzips a sigrok session, and refuses a damaged one", async (page) => {
  waveform('"From sigrok" +1ms');
  const [wave, session] = [scratch("wave.vcd"), scratch("session.sr")];
  execFileSync("sigrok-cli", ["-I", "vcd:downsample=1000", "-i", wave, "-o", session]);
  await drop(page, session);
  await shows(page, "glass-text", "From sigrok");
  await drop(page, scratch("cut.sr", readFileSync(session).subarray(0, -40)));
  await shows(page, "error", /^cut.sr: this session is damaged or cut short/);
});

it("keeps the editor's text while a file is open, or takes the file's", async (page) => {
  await type(page, '"Mine"');
  await page.setInputFiles("#file", scratch("bytes.bin", "\x1B@Theirs"));
  await shows(page, "glass-text", "Theirs");
  await page.click("#close");
  await shows(page, "glass-text", "Mine");
  await drop(page, scratch("bytes.bin"));
  await page.click("#edit");
  await page.locator("#text").waitFor();
  assert.match(await page.inputValue("#text"), /Theirs"/);
});

it("takes a model file, and shares it", async (page) => {
  await type(page, '"ABCDEF"');
  await drop(page, scratch("bad.json", '{"base": "nagp1250ab", "widht": 28}'));
  await shows(page, "error", 'bad.json: unknown key "widht"; did you mean "width"?');
  await drop(page, scratch("small.json", '{"base": "nagp1250ab", "width": 28}'));
  await shows(page, "glass-text", "ABCD\nEF");
  await page.waitForURL(/small.json/);
  await open(page, page.url());
  await shows(page, "glass-text", "ABCD\nEF");
});

it("shows progress in a long capture, and can leave it half read", async (page) => {
  await page.setInputFiles("#file", scratch("long.bin", "\x0CA long capture".repeat(1_000_000)));
  await page.locator("#progress").waitFor();
  await shows(page, "summary", "Reading…");
  await drop(page, scratch("short.bin", "Short"));
  await shows(page, "glass-text", "Short");
  await shows(page, "summary", "No mistakes");
});
