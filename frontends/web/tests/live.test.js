import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  drop, eventually, pageTests, save, scratch, shows, vfdemu,
} from "./browser.js";

const it = pageTests();

const LIBRARY = `
#include <avr/io.h>
#include <util/delay.h>
void uart(const char *text) {
    UBRR0 = 25, UCSR0B = 1 << TXEN0 | 1 << RXEN0;
    for (; *text; UDR0 = *text++) loop_until_bit_is_set(UCSR0A, UDRE0);
}
void pin3(const char *text) {
    PORTD |= 8, DDRD |= 8, _delay_ms(1);
    for (; *text; text++)
        for (int frame = *text << 1 | 512; frame; frame >>= 1)
            PORTD = frame & 1 ? 8 : 0, _delay_us(25.4);
}
void spi(const char *text) {
    DDRB = 0x2C, PORTB = 0x20, SPCR = 0x7F;
    for (; *text; _delay_us(100)) { SPDR = *text++; loop_until_bit_is_set(SPSR, SPIF); }
}
int twi(int byte, int start) {
    TWBR = 72, TWDR = byte, TWCR = 1 << TWINT | 1 << TWEN | start << TWSTA;
    loop_until_bit_is_set(TWCR, TWINT);
    return TWSR;
}`;

function sketch(body) {
  const [elf, hex] = [scratch("sketch.elf"), scratch("sketch.hex")];
  execFileSync("avr-gcc", ["-Os", "-mmcu=atmega328p", "-DF_CPU=16000000", "-xc", "-", "-o", elf], {
    input: `${LIBRARY}\nint main(void) { ${body}; for (;;); }`,
  });
  execFileSync("avr-objcopy", ["-O", "ihex", elf, hex]);
  return hex;
}

it("runs a sketch on its UART, and saves what it sent", async (page) => {
  await drop(page, sketch('uart("Uno"); _delay_ms(50); uart(" again")'));
  await shows(page, "glass-text", "Uno again");
  await shows(page, "wires", /SIN=D?1\b/);
  await shows(page, "listing", /" again"/);
  await page.click("#stop");
  await shows(page, "summary", "No mistakes");
  assert.match(vfdemu("replay", "--print", "text", await save(page, "vfd")).stdout, /^Uno again\n/);
});

it("puts the module on the SPI or the TWI, whichever sends", async (page) => {
  await drop(page, sketch('spi("Clocked")'));
  await shows(page, "glass-text", "Clocked");
  await page.selectOption("[name=model]", "gu140x32f-7003b");
  await drop(page, sketch("twi(0, 1); twi(twi(0x50 << 1, 0) == 0x18 ? 'Y' : 'N', 0)"));
  await shows(page, "glass-text", "Y");
});

it("finds the pin that a sketch sends on, and takes the user's wiring", async (page) => {
  await drop(page, sketch('pin3("Soft")'));
  await shows(page, "glass-text", "Soft");
  await page.selectOption("#pins [name=SIN]", "D5");
  await shows(page, "clock", /^0\.[1-9]|^[1-9]/);
  await page.click("#stop");
  await shows(page, "diagnostics", /no-input.*3/);
  await page.selectOption("#pins [name=SIN]", "D3");
  await shows(page, "glass-text", "Soft");
});

it("lets a sketch read BUSY, and shows its other output", async (page) => {
  await drop(page, sketch(`pin3("\\x1f(a\\x01\\x01");
    while (!(PIND & 4)); uart("busy"); while (PIND & 4); uart(", ready")`));
  await page.selectOption("#pins [name=SIN]", "D3");
  await page.selectOption("[name=model]", "nagp1250aa1");
  await page.selectOption("#pins [name=SBUSY]", "D2");
  await shows(page, "monitor", "busy, ready");
});

it("refuses a damaged .hex", async (page) => {
  await drop(page, scratch("bad.hex", ":0200000001020A\n:00000001FF\n"));
  await shows(page, "error", /^bad.hex:1: .*checksum/);
});

/** Stands in for Web Serial. The test is the board. */
function supplyPort() {
  const board = (window.board = { received: [], opened: [], closed: 0 });
  const listen = () => {
    port.readable = new ReadableStream({ start: (controller) => (board.line = controller) });
  };
  const port = {
    async open(options) {
      if (port.readable) throw new DOMException("The port is already open.", "InvalidStateError");
      board.opened.push(options.baudRate);
      port.writable = new WritableStream({ write: (bytes) => void board.received.push(...bytes) });
      listen();
    },
    async close() {
      if (port.readable?.locked || port.writable.locked) throw new TypeError("A stream is locked.");
      port.readable = null;
      board.closed++;
    },
    setSignals: async ({ requestToSend }) => void (board.rts = requestToSend),
  };
  board.send = (text) => board.line.enqueue(Uint8Array.from(text, (c) => c.charCodeAt(0)));
  board.fail = (name) => {
    board.line.error(new DOMException("The device has been lost.", name));
    if (name !== "NetworkError") listen();
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}

const boardHas = (page, key, expected) =>
  eventually(async () =>
    assert.deepEqual(await page.evaluate((key) => window.board[key], key), expected));
const send = (page, text) => page.evaluate((text) => window.board.send(text), text);

it("shows what a board sends, at the module's rate", async (page) => {
  await page.click("#connect");
  await boardHas(page, "opened", [38400]);
  await send(page, "\x1B@From a board");
  await shows(page, "glass-text", "From a board");
  await boardHas(page, "rts", true);
  await page.evaluate(() => window.board.fail("FramingError"));
  await shows(page, "diagnostics", /framing-error/);
  await send(page, "!");
  await shows(page, "glass-text", "From a board!");

  await page.fill("[name=baud]", "9600");
  await page.press("[name=baud]", "Enter");
  await boardHas(page, "opened", [38400, 9600]);
  await page.click("#stop");
  await boardHas(page, "closed", 2);
}, { init: supplyPort });

it("answers a board, and says when it is unplugged", async (page) => {
  await page.selectOption("[name=model]", "gu128x32f-7806a");
  await page.click("#connect");
  await eventually(() => send(page, "Hi\x0F\xFF"));
  await boardHas(page, "received", [2]);
  await page.evaluate(() => window.board.fail("NetworkError"));
  await shows(page, "error", /device has been lost/);
  await shows(page, "glass-text", "Hi");
}, { init: supplyPort });

it("says so where there is no Web Serial", async (page) => {
  await page.click("#connect");
  await shows(page, "message", /This browser has no Web Serial/);
}, { init: () => void delete Navigator.prototype.serial });
