import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import {
  drop, eventually, pageTests, save, scratch, set, shows, text, vfdemu,
} from "./browser.js";

const it = pageTests();

const LIBRARY = `
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdlib.h>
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

function sketch(body, { chip = "atmega328p", name = "sketch", library = LIBRARY } = {}) {
  const [elf, hex] = [scratch(`${name}.elf`), scratch(`${name}.hex`)];
  execFileSync("avr-gcc", ["-Os", `-mmcu=${chip}`, "-DF_CPU=16000000", "-xc", "-", "-o", elf], {
    input: `${library}\nint main(void) { ${body}; for (;;); }`,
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

it("finds a sketch's pin, takes the user's, and forgets that for another", async (page) => {
  await drop(page, sketch('pin3("Soft")'));
  await shows(page, "glass-text", "Soft");
  await set(page, "SIN", "5");
  await shows(page, "glass-text", "");
  await drop(page, scratch("other.elf", ""), sketch('uart("Next")', { name: "other" }));
  await shows(page, "glass-text", "Next");
});

it("finds the pin that a sketch reads for BUSY", async (page) => {
  await set(page, "model", "nagp1250aa1");
  await drop(page, sketch(`uart("\\x1b@"); _delay_ms(1);
    for (const char *at = "It waits for BUSY before each byte"; *at; at++) {
      while (PIND & 16);
      uart((char[]){*at, 0}); _delay_us(300);
    }`));
  await shows(page, "wires", /SBUSY=4/);
});

it("applies a suggestion to a sketch", async (page) => {
  await set(page, "baud", "9600");
  await drop(page, sketch('uart("The rate is another one")'));
  await shows(page, "source-title", "sketch.hex");
  await shows(page, "clock", /^[1-9]/);
  await page.click("#stop");
  await page.click("#apply");
  await shows(page, "glass-text", /^The rate is/);
});

it("goes on after UCSRA is written, and after the filter is changed", async (page) => {
  await drop(page, sketch('uart("One"); _delay_ms(2); UCSR0A = 0; uart(" two")'));
  await shows(page, "glass-text", "One two");
  await page.click("#stop");
  const picture = () => page.locator("#glass").evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await set(page, "filter", "amber");
  await eventually(async () => assert.ok(await picture() !== before));
  assert.equal(await text(page, "summary"), "No mistakes");
});

it("reports a crash", async (page) => {
  for (const [code, cause] of [["((void (*)(void))0x2000)()", /ran off the end/],
    ["*(volatile char *)0x3000 = 1", /wrote outside the RAM/]]) {
    await drop(page, sketch(`uart("Up"); _delay_ms(2); ${code}`));
    await shows(page, "error", cause);
    await shows(page, "summary", "Stopped by an error");
  }
});

it("lets a timer wake a sketch from idle, but not from power-down", async (page) => {
  await drop(page, sketch(`TCCR0B = 3, TIMSK0 = 1; sei(); sleep_mode(); uart("Up"); _delay_ms(2);
    set_sleep_mode(SLEEP_MODE_PWR_DOWN); sleep_mode(); uart(" again")`,
  { library: `${LIBRARY}\nEMPTY_INTERRUPT(TIMER0_OVF_vect)` }));
  await shows(page, "clock", /^[1-9]/);
  await shows(page, "glass-text", "Up");
});

it("runs a Mega, and names the boards that it runs", async (page) => {
  const library = `#include <avr/interrupt.h>
    const char *text = "Mega";
    ISR(TIMER5_OVF_vect) { TIMSK5 = 0, UBRR3 = 25, UCSR3B = 1 << TXEN3 | 1 << UDRIE3; }
    ISR(USART3_UDRE_vect) { if (*text) UDR3 = *text++; else UCSR3B = 1 << TXEN3; }`;
  await drop(page, sketch("TCCR5B = TIMSK5 = 1; sei()", { chip: "atmega2560", library }));
  await shows(page, "glass-text", "Mega");
  await shows(page, "wires", /atmega2560, wired SIN=14/);
  await drop(page, sketch("", { chip: "atmega32u4", library: "" }));
  await shows(page, "error", /not for an Uno, a Nano or a Mega 2560/);
});

it("gives a sketch a button, an analog value and a clock", async (page) => {
  await drop(page, sketch(`char digits[8];
    for (PORTD = 4, uart("Wait"); ; _delay_ms(5)) {
      while (PIND & 4);
      ADMUX = 0x41, ADCSRA = 0xC7; loop_until_bit_is_clear(ADCSRA, ADSC);
      uart("\\f"), uart(itoa(ADC, digits, 10));
      twi(0, 1), twi(0xD0, 0), twi(6, 0), twi(0, 1), twi(0xD1, 0), twi(0, 0);
      uart(" in "), uart(itoa(TWDR, digits, 16));
      while (!(PIND & 4));
    }`));
  await shows(page, "glass-text", "Wait");
  await set(page, "button", "2");
  await set(page, "input", "A1=300");
  await set(page, "rtc", "2031-01-02 12:34:56");
  await shows(page, "glass-text", "Wait");
  await page.getByRole("button", { name: "Press 2" }).click();
  await shows(page, "glass-text", "300 in 31");
  await page.fill("#bench input", "777");
  await eventually(async () => {
    await page.getByRole("button", { name: "Press 2" }).click();
    await sleep(300);
    assert.equal(await text(page, "glass-text"), "777 in 31");
  });
});

it("lets a sketch read BUSY, and shows its other output", async (page) => {
  await drop(page, sketch(`pin3("\\x1f(a\\x01\\x01");
    while (!(PIND & 4)); uart("busy"); while (PIND & 4); uart(", ready")`));
  await page.selectOption("#pins [name=SIN]", "3");
  await page.selectOption("[name=model]", "nagp1250aa1");
  await page.selectOption("#pins [name=SBUSY]", "2");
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
      if (board.isTaken) throw new DOMException("Failed to open serial port.", "NetworkError");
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
  const requestPort = async () =>
    board.cancels ? Promise.reject(new DOMException("No port selected.", "NotFoundError")) : port;
  Object.defineProperty(navigator, "serial", { value: { requestPort } });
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
  await set(page, "filter", "blue");
  await page.evaluate(() => window.board.fail("BufferOverrunError"));
  await shows(page, "notes", /lost some bytes/);
  await send(page, "?");
  await shows(page, "glass-text", "From a board!?");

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

it("advises when no port is chosen, or it will not open", async (page) => {
  await page.evaluate(() => (window.board.cancels = true));
  await page.click("#connect");
  await shows(page, "message", /^No port was chosen/);
  await page.evaluate(() => Object.assign(window.board, { cancels: false, isTaken: true }));
  await page.click("#connect");
  await shows(page, "error", /will not open.*Serial Monitor/s);
}, { init: supplyPort });

it("says so where there is no Web Serial", async (page) => {
  await page.click("#connect");
  await shows(page, "message", /This browser has no Web Serial/);
}, { init: () => void delete Navigator.prototype.serial });
