// Where the ATmega328P and the ATmega2560 have their peripherals, as avr8js wants to be told.
import * as avr from "avr8js";

export interface Chip {
  flashSize: number;
  ramSize: number;
  eepromSize: number;
  /** By their number, which is 0 for A. */
  ports: Map<number, avr.AVRPortConfig>;
  timers: avr.AVRTimerConfig[];
  usarts: (typeof avr.usart0Config)[];
  spi: avr.SPIConfig;
  twi: avr.TWIConfig;
  adc: avr.ADCConfig;
  eeprom: avr.AVREEPROMConfig;
  watchdog: avr.WatchdogConfig;
}

const ATMEGA328P: Chip = {
  flashSize: 32 << 10,
  ramSize: 2 << 10,
  eepromSize: 1 << 10,
  ports: new Map([[1, avr.portBConfig], [2, avr.portCConfig], [3, avr.portDConfig]]),
  timers: [avr.timer0Config, avr.timer1Config, avr.timer2Config],
  usarts: [avr.usart0Config],
  spi: avr.spiConfig,
  twi: avr.twiConfig,
  adc: avr.adcConfig,
  eeprom: avr.eepromConfig,
  watchdog: avr.watchdogConfig,
};

// ---- The ATmega2560: its datasheet's "Interrupts" and "Register Summary" ----

/** The word address of an interrupt, by the number that avr-libc gives it. */
const vector = (number: number) => 2 * number;

const { portAConfig: A, portBConfig: B, portCConfig: C, portDConfig: D, portEConfig: E } = avr;
const { portFConfig: F, portGConfig: G, portHConfig: H, portJConfig: J, portKConfig: K } = avr;
const { portLConfig: L } = avr;

const external = (index: number) => ({
  ...avr.INT0, EICR: index < 4 ? 0x69 : 0x6a, index, iscOffset: 2 * (index % 4),
  interrupt: vector(1 + index),
});

const pinChange = (PCIE: number, mask = 0xff, offset = 0) =>
  ({ ...avr.PCINT0, PCIE, PCMSK: 0x6b + PCIE, pinChangeInterrupt: vector(9 + PCIE), mask, offset });

const port = (registers: avr.AVRPortConfig, more = {}): avr.AVRPortConfig =>
  ({ ...registers, pinChange: undefined, externalInterrupts: [], ...more });

/** Its interrupts begin with the capture, and its three outputs are neighbours on one port. */
const timer16 = (number: number, base: number, first: number, { PORT } = B, pin = 5) => ({
  ...avr.timer1Config,
  captureInterrupt: vector(first), compAInterrupt: vector(first + 1),
  compBInterrupt: vector(first + 2), compCInterrupt: vector(first + 3),
  ovfInterrupt: vector(first + 4),
  TIFR: 0x35 + number, TIMSK: 0x6e + number, OCFC: 8, OCIEC: 8,
  TCCRA: base, TCCRB: base + 1, TCCRC: base + 2, TCNT: base + 4, ICR: base + 6,
  OCRA: base + 8, OCRB: base + 10, OCRC: base + 12,
  compPortA: PORT, compPortB: PORT, compPortC: PORT,
  compPinA: pin, compPinB: pin + 1, compPinC: pin + 2, externalClockPort: 0,
});

const timer8 = (config: avr.AVRTimerConfig, first: number, outputs: object) => ({
  ...config, ...outputs, externalClockPort: 0,
  compAInterrupt: vector(first), compBInterrupt: vector(first + 1), ovfInterrupt: vector(first + 2),
});

const usart = (base: number, first: number) => ({
  rxCompleteInterrupt: vector(first), dataRegisterEmptyInterrupt: vector(first + 1),
  txCompleteInterrupt: vector(first + 2),
  UCSRA: base, UCSRB: base + 1, UCSRC: base + 2, UBRRL: base + 4, UBRRH: base + 5, UDR: base + 6,
});

/** MUX5 selects the second eight. */
const analogChannels: avr.ADCMuxConfiguration = Object.fromEntries(
  Array.from({ length: 16 }, (_, channel) =>
    [channel < 8 ? channel : 0x18 + channel, { type: avr.ADCMuxInputType.SingleEnded, channel }]));

const ATMEGA2560: Chip = {
  flashSize: 256 << 10,
  ramSize: 0x2200 - 0x100, // avr8js counts the extended registers as RAM
  eepromSize: 4 << 10,
  ports: new Map([
    [0, port(A)],
    [1, port(B, { pinChange: pinChange(0) })],
    [2, port(C)],
    [3, port(D, { externalInterrupts: [0, 1, 2, 3].map(external) })],
    [4, port(E, { externalInterrupts: [null, null, null, null, ...[4, 5, 6, 7].map(external)] })],
    [5, port(F)],
    [6, port(G)],
    [7, port(H)],
    [9, port(J, { pinChange: pinChange(1, 0x7f, 1) })],
    [10, port(K, { pinChange: pinChange(2) })],
    [11, port(L)],
  ]),
  timers: [
    timer8(avr.timer0Config, 21,
      { compPortA: B.PORT, compPinA: 7, compPortB: G.PORT, compPinB: 5 }),
    timer16(1, 0x80, 16),
    timer8(avr.timer2Config, 13,
      { compPortA: B.PORT, compPinA: 4, compPortB: H.PORT, compPinB: 6 }),
    timer16(3, 0x90, 31, E, 3),
    timer16(4, 0xa0, 41, H, 3),
    timer16(5, 0x120, 46, L, 3),
  ],
  usarts: [usart(0xc0, 25), usart(0xc8, 36), usart(0xd0, 51), usart(0x130, 54)],
  spi: { ...avr.spiConfig, spiInterrupt: vector(24) },
  twi: { ...avr.twiConfig, twiInterrupt: vector(39) },
  adc: {
    ...avr.adcConfig, adcInterrupt: vector(29), numChannels: 16, muxInputMask: 0x3f,
    muxChannels: analogChannels,
  },
  eeprom: { ...avr.eepromConfig, eepromReadyInterrupt: vector(30) },
  watchdog: { ...avr.watchdogConfig, watchdogInterrupt: vector(12) },
};

export const CHIPS: Record<string, Chip> = { atmega328p: ATMEGA328P, atmega2560: ATMEGA2560 };
