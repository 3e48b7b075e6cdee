import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  PAGE, eventually, inProject, linkTo, open, pageTests, save, scratch, set, settled, shows, text,
  type, vfdemu,
} from "./browser.js";

const it = pageTests();

it("follows each keystroke", async (page) => {
  await type(page, "");
  for (const [keys, glass] of [["48 ", "H"], ["69 ", "Hi"], ['"!"', "Hi!"], [" 0C", ""]]) {
    await page.keyboard.type(keys);
    await shows(page, "glass-text", glass);
  }
});

it("marks a mistake at its line", async (page) => {
  await type(page, '1B 40\n"Hi"\n1F 58 09\n"!"');
  assert.equal(await page.textContent("#backdrop .mistake"), "31F 58 09bad-parameter");
  await shows(page, "summary", "1 mistake");
});

it("shows what the manual says of its opening example", async (page) => {
  const guide = readFileSync(inProject("docs/web.md"), "utf8");
  const [, glass, code, trace] =
    guide.match(/The glass shows `(.*?)`.*?marked\s+`(.*?)`.*?```\n(.*?)\n```/s);
  await type(page, trace);
  await shows(page, "glass-text", glass);
  const marked = await page.textContent("#backdrop .mistake");
  assert.ok(marked.endsWith(trace.split("\n").at(-1) + code));
});

it("gives the program's message for bad input, and keeps the text", async (page) => {
  const trace = '1B 40 "Hi"\n+5parsecs';
  await type(page, trace);
  scratch("trace", trace);
  assert.equal(`vfdemu: ${await text(page, "error")}\n`, vfdemu("check", "trace").stderr);
  assert.equal(await page.inputValue("#text"), trace);
  assert.equal(await page.textContent("#backdrop .mistake i"), "2");
  await shows(page, "summary", "Stopped by an error");
});

it("inserts a command of the chosen model, which Undo takes back", async (page) => {
  await type(page, '"Hi"');
  await page.getByRole("button", { name: "0C clear" }).click();
  await shows(page, "glass-text", "");
  await page.keyboard.press("Control+z");
  await shows(page, "glass-text", "Hi");
  await page.selectOption("[name=model]", "gu128x32f-7806a");
  await shows(page, "reference", /0F F0 set graphic cursor/);
});

it("takes any part number", async (page) => {
  page.once("dialog", (dialog) => dialog.accept("GU160X32D-7042A"));
  await page.selectOption("[name=model]", { label: "Another part number…" });
  await type(page, `"${"x".repeat(23)}"`);
  await shows(page, "glass-text", `${"x".repeat(22)}\nx`); // 160 dots hold 22 cells of 7
});

it("seeks by the listing, a diagnostic, the steps and the slider", async (page) => {
  await type(page, '"A"\n+1s 1F 58 09\n+1s "BC"\n+1s 0C "D"');
  await page.locator("#listing tr", { hasText: '"BC"' }).click();
  await shows(page, "glass-text", "ABC");
  assert.equal(await page.textContent("#backdrop .current i"), "3");
  for (const [control, glass] of [["#step-back", "AB"], ["#step", "ABC"], ["#step", ""],
    ["#diagnostics [role=button]", "A"]]) {
    await page.click(control);
    await shows(page, "glass-text", glass);
  }
  await page.fill("#seek", "1000");
  await shows(page, "glass-text", "D");
  await page.fill("#seek", "800");
  await shows(page, "glass-text", "ABC");
});

it("plays from the start, and stops at the end", async (page) => {
  await type(page, '"A" +2s "B"');
  await page.getByRole("button", { name: "Play", exact: true }).click();
  await shows(page, "glass-text", "A");
  await shows(page, "glass-text", "AB");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
});

it("finds an entry on any page of a long listing", async (page) => {
  await type(page, `${"0B ".repeat(300)} "needle" ${"0C ".repeat(700)}`);
  await shows(page, "page", "page 6 of 6");
  await page.fill("#find", "NEEDLE");
  await page.press("#find", "Enter");
  await shows(page, "glass-text", "needle");
  await shows(page, "page", "page 2 of 6");
});

it("shows the modes and the windows", async (page) => {
  await type(page, "1F 58 04  1F 28 77 02 03 01 46 00 00 00 46 00 02 00");
  await shows(page, "modes", /brightness50 %/);
  const box = page.locator("#windows .window", { hasText: "3" });
  assert.equal(await box.getAttribute("style"), "left: 25%; top: 0%; width: 25%; height: 50%;");
});

it("shares the model and the trace in its address", async (page) => {
  const trace = '"50% (é) & #1" +1ms "!"';
  await page.selectOption("[name=model]", "gp1209a04a");
  await page.selectOption("[name=flow]", "none");
  await type(page, trace);
  const glass = await text(page, "glass-text");
  await eventually(() => assert.match(page.url(), /#model=gp1209a04a&flow=none&trace=%2250/));
  await page.click("#share");
  await shows(page, "message", /copied/);
  await open(page, await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await page.inputValue("#text"), trace);
  assert.equal(await page.inputValue("[name=model]"), "gp1209a04a");
  assert.equal(await text(page, "glass-text"), glass);
}, { permissions: ["clipboard-read", "clipboard-write"] });

it("returns with Back to the text that an example replaced", async (page) => {
  await type(page, '"Mine"');
  await page.selectOption("#examples", "An image");
  await shows(page, "glass-text", /72 bpm/);
  await page.goBack();
  await shows(page, "glass-text", "Mine");
});

it("never takes a link's text for markup", async (page) => {
  const markup = "<img src=x><b>";
  await open(page, linkTo({ trace: `"${markup}" # ${markup}` }));
  await shows(page, "glass-text", markup);
  await page.goto(linkTo({ model: markup, trace: "41" }));
  await shows(page, "error", /unknown model .<img src=x><b>/);
  assert.equal(await page.locator("img").count(), 0);
  await open(page, `${PAGE}#trace=%E0%`);
  await shows(page, "message", /damaged/);
});

it("saves the bytes, a .vfd with its comments, and a golden picture", async (page) => {
  await page.selectOption("[name=model]", "gp1209a04a");
  await type(page, '1B 40 "Hi" # a greeting');
  assert.equal(readFileSync(await save(page, "bin"), "latin1"), "\x1B@Hi");
  const trace = await save(page, "vfd");
  assert.match(readFileSync(trace, "utf8"), /^model gp1209a04a\n.*# a greeting$/s);
  const picture = await save(page, "png");
  assert.equal(vfdemu("check", "--expect", picture, trace).status, 0);
  const other = scratch("other.vfd", 'model gp1209a04a\n"Ho"');
  assert.equal(vfdemu("check", "--expect", picture, other).status, 1);
});

it("can be worked by keyboard", async (page) => {
  await type(page, '"A" 0C "B"');
  await page.focus("#find");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await shows(page, "glass-text", "A");
  for (const key of ["ArrowDown", "ArrowDown", "Space"]) await page.keyboard.press(key);
  await shows(page, "glass-text", "B");
});

it("fits a phone's width", async (page) => {
  await page.selectOption("#examples", "The 7806");
  await settled(page);
  await page.click("#more summary");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.ok((await page.locator("#more-settings").boundingBox()).x >= 0);
  assert.ok((await page.locator("[name=model]").boundingBox()).width > 120);
}, { viewport: { width: 360, height: 700 } });

it("draws nothing while idle", async (page) => {
  await type(page, '"Blinking" 1F 28 61 11 01 05 05 00');
  const frames = await page.evaluate(() => window.frameCount);
  await sleep(700);
  assert.ok(frames > 0);
  assert.equal(await page.evaluate(() => window.frameCount), frames);
}, {
  init: () => {
    const request = requestAnimationFrame;
    window.frameCount = 0;
    window.requestAnimationFrame = (draw) => (window.frameCount++, request(draw));
  },
});

// ---- No work is lost ----

it("saves comments under a changed header, and a draft with an error", async (page) => {
  await page.selectOption("#examples", "Ignoring BUSY");
  await set(page, "flow", "wait");
  await shows(page, "backdrop", /flow noneoverridden: Flow is wait/);
  const path = await save(page, "vfd");
  assert.match(readFileSync(path, "utf8"), /^# A host that ignores BUSY.*\nmodel nagp1250aa1\n/s);
  assert.equal(vfdemu("check", path).status, 0);
  await type(page, '"Draft" # mine\n1F 5');
  assert.match(readFileSync(await save(page, "vfd"), "utf8"), /"Draft" # mine\n1F 5$/);
});

it("replaces no text for an arrow key, and Undo takes an example back", async (page) => {
  await type(page, '"Mine"');
  await page.press("#examples", "ArrowDown");
  await page.keyboard.press("Escape");
  assert.equal(await page.inputValue("#text"), '"Mine"');
  await page.selectOption("#examples", "An image");
  await shows(page, "glass-text", /72 bpm/);
  await page.keyboard.press("Control+z");
  await shows(page, "glass-text", "Mine");
});

it("keeps the last keystroke, and an open model, through a reload", async (page) => {
  await page.evaluate(() => {
    document.getElementById("text").value = '"Just typed"';
    document.getElementById("text").dispatchEvent(new Event("input"));
  });
  await page.reload();
  await shows(page, "glass-text", "Just typed");
  await page.waitForURL(/Just/);
  await page.reload();
  await type(page, "model gp1209a04a\n41");
  assert.equal(await page.textContent("[name=model] :checked"), "gp1209a04a (auto)");
});

it("keeps the model through an example and a cancelled question", async (page) => {
  await set(page, "model", "gu140x32f-7003b");
  page.once("dialog", (dialog) => dialog.dismiss());
  await set(page, "model", { label: "Another part number…" });
  await page.selectOption("#examples", "An image");
  await shows(page, "glass-text", /72 bpm/);
  assert.equal(await page.inputValue("[name=model]"), "gu140x32f-7003b");
});

it("has a control for the module's other settings, and names it in messages", async (page) => {
  await set(page, "model", "gu128x32f-7806a");
  await set(page, "link", "parallel");
  await set(page, "bus", "i80");
  await page.waitForURL(/link=parallel&bus=i80/);
  await set(page, "address", "zz");
  await shows(page, "error", /^Address zz: give a number in hex/);
  assert.equal(await page.locator("[name=level] option").count(), 3);
});

// ---- A newcomer is helped ----

it("finds no mistake in nothing, and says how text is written", async (page) => {
  for (const trace of ["", "# a comment", "model gp1209a04a"]) {
    await type(page, trace);
    await shows(page, "summary", "Type some bytes or text");
    assert.equal(await text(page, "glass-text") + await text(page, "diagnostics"), "");
  }
  await type(page, "1B 40 Hello");
  await shows(page, "verdict", /text goes in double quotes/);
  await type(page, "1B 40 “Hello”");
  await shows(page, "error", /this quote is curly/);
});

it("keeps what earlier lines drew, and leads from an error to its place", async (page) => {
  await type(page, '1B 40\n"Drawn"\n1F 5\n\n');
  await shows(page, "glass-text", "Drawn");
  await page.click("#error");
  await page.keyboard.type("0");
  assert.equal(await page.inputValue("#text"), '1B 40\n"Drawn"\n1F 05\n\n');
});

it("marks each repeat of a mistake, and leads from it to its line", async (page) => {
  await type(page, '"A"\n1F 58 09\n"B"\n1F 58 09\n1F 58 09');
  assert.deepEqual(await page.locator("#backdrop .mistake i").allTextContents(), ["2", "4", "5"]);
  await page.click("#diagnostics [role=button]");
  await page.keyboard.type("#");
  assert.match(await page.inputValue("#text"), /^"A"\n#1F/);
});

it("puts a late hint on the row that its diagnostic names", async (page) => {
  await type(page, `0C\nC3 A9\n${'0B "more"\n'.repeat(20)}`);
  const [, byte] = (await text(page, "diagnostics")).match(/byte (\d+) ·/);
  assert.equal(await page.textContent("#listing tr:has(.hint) td"), byte);
});

it("highlights the text that is being written", async (page) => {
  await type(page, '0C\n"ABC"');
  await page.click("#step-back");
  await shows(page, "glass-text", "AB");
  await settled(page);
  assert.match(await page.textContent("#listing [aria-current]"), /"ABC"/);
});

it("finds a command by a common word, and its example shows", async (page) => {
  for (const [word, glass] of [["large", /Big/], ["define window", /Text wraps\s+in it/]]) {
    await type(page, "");
    await page.fill("#reference-filter", word);
    await page.locator("#reference [role=button]:visible").click();
    await shows(page, "glass-text", glass);
    await shows(page, "summary", "No mistakes");
  }
});

const isInView = (page, selector) => page.locator(selector).evaluate((element) => {
  const { left, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2]
    .every((y) => element.contains(document.elementFromPoint(left + 9, y)));
});

it("has the editor first for Tab, and the selected row in a low window", async (page) => {
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "text");
  assert.ok(await isInView(page, "#listing [aria-current]"));
}, { viewport: { width: 1366, height: 650 } });

it("keeps the editor and the glass in view on a phone on its side", async (page) => {
  await page.locator("main").evaluate((main) => main.scrollIntoView());
  await page.click("#text");
  await page.keyboard.type('\n\n"Typed"');
  await settled(page);
  assert.ok(await isInView(page, "#text"));
  assert.ok(await isInView(page, "#glass"));
}, { viewport: { width: 740, height: 340 } });
