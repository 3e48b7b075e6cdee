// An Arduino. avr8js is its processor; its pins, USARTs, SPI, TWI and ADC go to the wiring in C.
import * as avr from "avr8js";
import type { Chip } from "./chips";
import { Processor } from "./processor";
import { call, fn } from "./wasm";

const HERTZ = 16_000_000;
const NS_PER_CYCLE = 1e9 / HERTZ;
const SLICE_MS = 10; // of real time, for which the processor may hold the page up
const STEP_CYCLES = HERTZ / 1000;
const READS_NOTED = 16; // after each output or step; a loop that polls a pin tells nothing more
const [RXC, TXC, UDRE] = [0x80, 0x40, 0x20]; // the flags in UCSRA

/** As in c/live.c, and in app/host/wiring.h. */
enum Peripheral { Spi, I2c, FirstUsart }
enum I2c { Start = 0x200, Stop, ReadAck, ReadNack }

export class Arduino {
  readonly cpu: Processor;
  private readonly ports: { number: number; port: avr.AVRIOPort; levels: number }[];
  private readonly usarts: avr.AVRUSART[];
  private readonly advance = fn("web_avr_advance");
  private readonly readPort = fn("web_avr_read_port");
  private readonly receive = fn("web_avr_receive");
  private readonly seeksWires = fn("web_avr_seeks_wires");
  private readonly transfers = new Map<Peripheral, (result: number) => void>();
  private due = 0; // the cycle at which to call sync()
  private readsToNote = 0;

  constructor(private readonly handle: number, private readonly chip: Chip, flash: Uint8Array) {
    const cpu = (this.cpu = new Processor(flash, chip));
    cpu.cycles = Math.ceil(call("web_avr_now", handle) / NS_PER_CYCLE);
    for (const timer of chip.timers) new avr.AVRTimer(cpu, timer);
    new avr.AVREEPROM(cpu, new avr.EEPROMMemoryBackend(chip.eepromSize), chip.eeprom);
    new avr.AVRWatchdog(cpu, chip.watchdog, new avr.AVRClock(cpu, HERTZ, avr.clockConfig));
    this.ports = [...chip.ports]
      .map(([number, config]) => ({ number, port: this.addPort(number, config), levels: 0 }));
    this.usarts = chip.usarts.map((config, i) => this.addUsart(Peripheral.FirstUsart + i, config));
    this.addSpi();
    this.addTwi();
    this.addAdc();
  }

  get microseconds(): number {
    return (this.cpu.cycles * 1e6) / HERTZ;
  }

  /** `time` is the module's. Returns false once it has crashed. */
  runUntil(time: number): boolean {
    const deadline = performance.now() + SLICE_MS;
    const end = Math.ceil(time / NS_PER_CYCLE);
    this.due = 0; // the user may have changed an input
    while (this.cpu.cycles < end && !this.cpu.fault && performance.now() < deadline)
      this.runCycles(Math.min(end, this.cpu.cycles + STEP_CYCLES));
    return !this.cpu.fault;
  }

  private runCycles(end: number): void {
    const { cpu } = this;
    this.readsToNote = READS_NOTED;
    while (cpu.cycles < end && !cpu.fault) {
      cpu.step();
      if (cpu.cycles >= this.due) this.sync();
    }
    cpu.checkStack();
    this.sync();
  }

  /** Brings the wiring up to the processor's time, and the processor's inputs up to date. */
  private sync(): void {
    this.due = this.advance(this.handle, this.cpu.cycles * NS_PER_CYCLE) / NS_PER_CYCLE;
    for (const each of this.ports) {
      const levels = this.readPort(this.handle, each.number);
      for (let bit = 0; bit < 8; bit++)
        if (((levels ^ each.levels) >> bit) & 1) each.port.setPin(bit, !!((levels >> bit) & 1));
      each.levels = levels;
    }
    for (const [i, usart] of this.usarts.entries()) {
      const reply = this.receive(this.handle, Peripheral.FirstUsart + i);
      if (reply >= 0) usart.writeByte(reply, true);
    }
    for (const [peripheral, complete] of this.transfers) {
      if (call("web_avr_pending", this.handle, peripheral)) continue;
      this.transfers.delete(peripheral);
      complete(this.receive(this.handle, peripheral));
    }
  }

  /** Calls a function in C at the processor's time. */
  private act(name: string, ...values: number[]): number {
    this.advance(this.handle, this.cpu.cycles * NS_PER_CYCLE);
    this.due = 0;
    this.readsToNote = READS_NOTED;
    return fn(name)(this.handle, ...values);
  }

  /** Whenever the sketch writes to one of these registers, a function in C gets them all. */
  private watch(registers: number[], name: string, ...before: number[]): void {
    const { cpu } = this;
    for (const register of registers) {
      const hook = cpu.writeHooks[register];
      cpu.writeHooks[register] = (value, ...rest) => {
        if (!hook?.(value, ...rest)) cpu.data[register] = value;
        this.act(name, ...before, ...registers.map((each) => cpu.data[each]!));
        return true;
      };
    }
  }

  private transfer(peripheral: Peripheral, value: number, complete: (got: number) => void): void {
    this.act("web_avr_send", peripheral, value);
    this.transfers.set(peripheral, complete);
  }

  private addPort(number: number, config: avr.AVRPortConfig): avr.AVRIOPort {
    const port = new avr.AVRIOPort(this.cpu, config);
    const { data } = this.cpu;
    port.addListener((latch) => this.act("web_avr_set_port", number, data[config.DDR]!, latch));
    this.cpu.readHooks[config.PIN] = () => {
      if (this.readsToNote-- > 0 && this.seeksWires(this.handle)) {
        this.sync();
        call("web_avr_note_read", this.handle, number, 2 * this.cpu.pc, data.subarray(0, 32));
        this.sync();
      }
      return data[config.PIN]!;
    };
    return port;
  }

  private addUsart(peripheral: number, config: Chip["usarts"][0]): avr.AVRUSART {
    const { cpu } = this;
    const { UBRRH, UBRRL, UCSRA, UCSRB, UCSRC } = config;
    const usart = new avr.AVRUSART(cpu, config, HERTZ);
    // avr8js clears all three flags at any write. The chip clears only TXC, and only for a one.
    const write = cpu.writeHooks[UCSRA]!;
    cpu.writeHooks[UCSRA] = (value, old, ...rest) => {
      write(value, old, ...rest);
      cpu.data[UCSRA]! |= old & (RXC | UDRE | (TXC & ~value));
      return true;
    };
    this.watch([UBRRH, UBRRL, UCSRA, UCSRB, UCSRC], "web_avr_set_usart", peripheral);
    usart.onByteTransmit = (byte) => this.act("web_avr_send", peripheral, byte);
    return usart;
  }

  private addAdc(): void {
    const adc = new avr.AVRADC(this.cpu, this.chip.adc);
    const readInternal = adc.onADCRead;
    adc.onADCRead = (input) => {
      if (input.type !== avr.ADCMuxInputType.SingleEnded) return readInternal(input);
      const result = this.act("web_avr_read_analog", input.channel);
      this.cpu.addClockEvent(() => adc.completeADCRead(result), adc.sampleCycles);
    };
  }

  private addSpi(): void {
    const spi = new avr.AVRSPI(this.cpu, this.chip.spi, HERTZ);
    this.watch([this.chip.spi.SPCR, this.chip.spi.SPSR], "web_avr_set_spi");
    spi.onByte = (byte) => this.transfer(Peripheral.Spi, byte, (got) => spi.completeTransfer(got));
  }

  private addTwi(): void {
    const { TWBR, TWSR, TWCR } = this.chip.twi;
    const twi = new avr.AVRTWI(this.cpu, this.chip.twi, HERTZ);
    const send = this.transfer.bind(this, Peripheral.I2c);
    this.watch([TWBR, TWSR, TWCR], "web_avr_set_twi");
    twi.eventHandler = {
      start: () => send(I2c.Start, () => twi.completeStart()),
      stop: () => send(I2c.Stop, () => twi.completeStop()),
      connectToSlave: (address, write) =>
        send((address << 1) | Number(!write), (ack) => twi.completeConnect(ack > 0)),
      writeByte: (byte) => send(byte, (ack) => twi.completeWrite(ack > 0)),
      readByte: (ack) => send(ack ? I2c.ReadAck : I2c.ReadNack, (got) => twi.completeRead(got)),
    };
  }
}
