import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync } from "node:fs";
import {
  drop, eventually, inProject, open, pageTests, save, scratch, set, settled, shows, text, type,
  vfdemu,
} from "./browser.js";

const it = pageTests();

/** The page names its controls where the program names flags. */
const SETTING = "model|link|baud|rate|level|bus|address|flow|format|channel|sample.rate|pin|setup";
const withoutSettings = (message) =>
  message.replace(new RegExp(`(--|\\b)(${SETTING})\\b|-m\\b|[,']`, "gi"), "");

/** The page's dots, text and diagnostics are the program's, for the same trace and options. */
async function equalsProgram(page, trace, ...options) {
  await settled(page);
  const state = JSON.parse(vfdemu("replay", "--print", "state", ...options, trace).stdout);
  const expected = [...state.diagnostics, ...state.hints]
    .map(({ code, message, offset }) => `${code} ${message} byte ${offset}`);
  const listed = (await page.locator("#diagnostics li").allTextContents())
    .map((item) => item.replace(/^hint: /, "").replace(/(line \d+ · )?(byte \d+) · .*/, "$2"))
    .filter((item) => !item.startsWith("no-input")); // which only `check` reports
  assert.deepEqual(listed.map(withoutSettings).sort(), expected.map(withoutSettings).sort(), trace);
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
    if (status === 2)
      assert.ok(withoutSettings(stderr).endsWith(withoutSettings(`vfdemu: ${error}\n`)), stderr);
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
  await shows(page, "suggestion", /^With Rate 9600 there is no mistake, .* reads “Slow”/);
  await page.click("#apply");
  await shows(page, "glass-text", "Slow");
  assert.equal(await page.inputValue("[name=baud]"), "9600");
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
  await shows(page, "message", 'bad.json: unknown key "widht"; did you mean "width"?');
  assert.equal(await page.inputValue("[name=model]"), "");
  await drop(page, scratch("small.json", '{"base": "nagp1250ab", "width": 28}'));
  await shows(page, "glass-text", "ABCD\nEF");
  await page.waitForURL(/small.json/);
  await open(page, page.url());
  await shows(page, "glass-text", "ABCD\nEF");
});

it("shows progress in a long capture, and can cancel it or leave it", async (page) => {
  await page.setInputFiles("#file", scratch("long.bin", "\x0CA long capture".repeat(10_000_000)));
  await page.locator("#progress").waitFor();
  await shows(page, "summary", "Reading…");
  await shows(page, "listing", "");
  await page.click("#cancel");
  await shows(page, "summary", "Cancelled before the end");
  await page.click("#restart");
  await drop(page, scratch("short.bin", "Short"));
  await shows(page, "glass-text", "Short");
  await shows(page, "summary", "No mistakes");
});

it("lists a long file in parts, with each byte in one of them", async (page) => {
  const frames = Array.from({ length: 30_000 }, (_, i) => `\x0CFrame ${i}.`);
  await page.setInputFiles("#file", scratch("frames.bin", frames.join("")));
  await shows(page, "page", /^part (\d) of \1, page/);
  await page.fill("#find", "frame 12345.");
  await page.press("#find", "Enter");
  await shows(page, "glass-text", "Frame 12345.");
  await page.click("#step-back");
  await shows(page, "glass-text", "Frame 12345");
  await page.fill("#seek", "0");
  await shows(page, "page", /^part 1 of \d, page 1 /);
  const listed = await page.evaluate(() => {
    const [later, texts] = [document.getElementById("later"), []];
    for (let more = true; more; more = !later.disabled, later.click())
      texts.push(...[...document.querySelectorAll("#listing td[title]")].map(({ title }) => title));
    return texts.join("");
  });
  assert.ok(listed.replaceAll('"', "") === frames.join("").replaceAll("\x0C", "0C"));
});

it("offers the bits of a vector, and a capture's channels", async (page) => {
  const bare = waveform('"Bit"');
  const [, code] = bare.match(/\$var wire 1 (\S+) SIN /);
  const vector = `$timescale 1ns $end $var wire 4 ${code} port [3:0] $end $enddefinitions $end\n` +
    bare.split("\n").filter((line) => line[0] === "#" || line.slice(1) === code)
      .map((line) => (line[0] === "#" ? line : `b1${line[0]}${line[0]}1 ${code}`)).join("\n");
  await drop(page, scratch("vector.vcd", vector));
  await set(page, "SIN", "port[2]");
  await shows(page, "glass-text", "Bit");

  const opens = (fd) => `openat(AT_FDCWD, "/dev/ttyUSB${fd}", O_RDWR) = ${fd}\n`;
  await drop(page, scratch("two.log",
    `${opens(3)}${opens(4)}write(3, "One", 3) = 3\nwrite(4, "Two", 3) = 3\n`));
  await shows(page, "error", /\n {2}Channel '\/dev\/ttyUSB4'/);
  await set(page, "channel", "/dev/ttyUSB4");
  await shows(page, "glass-text", "Two");
});

it("plays a setup first", async (page) => {
  await type(page, '"after"');
  await page.click("#more summary");
  const chooser = page.waitForEvent("filechooser");
  await page.click("#pick-setup");
  await (await chooser).setFiles(scratch("start.vfd", '"Before, "'));
  await shows(page, "glass-text", "Before, after");
});

const font = (name, row) => scratch(name, `STARTFONT 2.1\nFONT test\nSIZE 7 75 75
FONTBOUNDINGBOX 5 7 0 0\nCHARS 1\nSTARTCHAR A\nENCODING 65\nDWIDTH 6 0\nBBX 5 7 0 0
BITMAP\n${`${row}\n`.repeat(7)}ENDCHAR\nENDFONT\n`);

it("shows its fonts, the latest last, and takes no refused one", async (page) => {
  await type(page, '"A"');
  const [a, b] = [font("a.bdf", "A8"), font("b.bdf", "50")];
  await drop(page, scratch("bad.bdf", "STARTFONT 2.1\nnonsense"));
  await shows(page, "message", /^bad.bdf/);
  await shows(page, "summary", "No mistakes");
  await drop(page, a, b, a);
  await shows(page, "font-files", "b.bdf ✕a.bdf ✕");
  await equalsProgram(page, scratch("a.vfd", '"A"'), "--font", a);
  await page.click("#more summary");
  await page.getByRole("button", { name: "Remove a.bdf" }).click();
  await equalsProgram(page, scratch("a.vfd"), "--font", b);
});

it("draws a dropped PNG, gives back the dots of its own, and saves an array", async (page) => {
  const trace = scratch("drawn.vfd", '1F 28 67 40 02 02 "Dots"');
  vfdemu("replay", trace, "-o", "drawn.png");
  await drop(page, scratch("drawn.png"));
  await shows(page, "source-kind", "a picture");
  await settled(page);
  assert.equal(vfdemu("check", "--expect", await save(page, "png"), trace).status, 0);

  const grey = scratch("grey.pgm", "P2 4 2 255  0 90 170 255  255 255 0 0\n");
  execFileSync("convert", [grey, scratch("grey.png")]);
  await drop(page, scratch("grey.png"));
  await shows(page, "source-title", "grey.png");
  await set(page, "place", "9,8");
  await page.check("[name=invert]");
  await equalsProgram(page, grey, "--place", "9,8", "--invert");
  const array = readFileSync(await save(page, "h"), "utf8");
  assert.match(array, /grey_bytes\[.*0x80, 0x80, 0x40, 0x40,/s);
});

it("says what it does with several files, or with a folder", async (page) => {
  await drop(page, scratch("one.bin", "One"), scratch("two.bin", "Two"));
  await shows(page, "glass-text", "One");
  await shows(page, "message", /^two.bin is not opened/);

  mkdirSync(scratch("folder"));
  scratch("folder/inside.bin", "Inside");
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [scratch("folder")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await browser.send("Input.dispatchDragEvent", { type, x: 700, y: 150, data });
  await eventually(async () => assert.match(
    await text(page, "glass-text") + await text(page, "message"), /^Inside|folder is a folder/));
});

it("says that a file has changed on disk", async (page) => {
  await page.setInputFiles("#file", scratch("changing.bin", "First"));
  await shows(page, "glass-text", "First");
  execFileSync("touch", ["-d", "tomorrow", scratch("changing.bin", "The second")]);
  await set(page, "flow", "none");
  await shows(page, "error", /^changing.bin has changed or moved since it was opened/);
});
