// An Arduino Uno. avr8js is its processor; its pins, UART, SPI and TWI go to the wiring in C.
import * as avr from "avr8js";
import { turnsOf } from "./live";
import type { Run } from "./run";
import { bytesAt, call, fn, hosts, must } from "./wasm";

const HERTZ = 16_000_000;
const NS_PER_CYCLE = 1e9 / HERTZ;
const FLASH_SIZE = 32768;
const RAM_SIZE = 2048;
const SLICE_MS = 10; // of real time, for which the processor may hold the page up
const STEP_CYCLES = HERTZ / 1000;

/** As in app/host/wiring.h. */
enum Peripheral { Uart, Spi, I2c }
enum I2c { Start = 0x200, Stop, ReadAck, ReadNack }

class Uno {
  readonly cpu: avr.CPU;
  private readonly ports: [number: number, port: avr.AVRIOPort][];
  private readonly usart: avr.AVRUSART;
  private readonly advance = fn("web_uno_advance");
  private readonly readPort = fn("web_uno_read_port");
  private readonly receive = fn("web_uno_receive");
  private readonly levels = [0, 0, 0, 0];
  private readonly transfers = new Map<Peripheral, (result: number) => void>();
  private due = 0; // the cycle at which to call sync()

  constructor(private readonly handle: number, flash: Uint8Array, print: (byte: number) => void) {
    const cpu = (this.cpu = new avr.CPU(new Uint16Array(flash.buffer), RAM_SIZE));
    cpu.cycles = Math.ceil(call("web_uno_now", handle) / NS_PER_CYCLE);
    for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config])
      new avr.AVRTimer(cpu, timer);
    new avr.AVRADC(cpu, avr.adcConfig);
    new avr.AVREEPROM(cpu, new avr.EEPROMMemoryBackend(1024));
    new avr.AVRWatchdog(cpu, avr.watchdogConfig, new avr.AVRClock(cpu, HERTZ, avr.clockConfig));
    this.ports = [avr.portBConfig, avr.portCConfig, avr.portDConfig]
      .map((config, index) => [index + 1, this.addPort(index + 1, config)]);
    this.usart = this.addUsart(print);
    this.addSpi();
    this.addTwi();
  }

  /** `time` is the module's. */
  runUntil(time: number): void {
    const deadline = performance.now() + SLICE_MS;
    const end = Math.ceil(time / NS_PER_CYCLE);
    while (this.cpu.cycles < end && performance.now() < deadline)
      this.runCycles(Math.min(end, this.cpu.cycles + STEP_CYCLES));
  }

  private runCycles(end: number): void {
    const { cpu } = this;
    while (cpu.cycles < end) {
      avr.avrInstruction(cpu);
      cpu.tick();
      if (cpu.cycles >= this.due) this.sync();
    }
    this.sync();
  }

  /** Brings the wiring up to the processor's time, and the processor's inputs up to date. */
  private sync(): void {
    this.due = this.advance(this.handle, this.cpu.cycles * NS_PER_CYCLE) / NS_PER_CYCLE;
    for (const [number, port] of this.ports) {
      const levels = this.readPort(this.handle, number);
      for (let bit = 0; bit < 8; bit++)
        if (((levels ^ this.levels[number]!) >> bit) & 1) port.setPin(bit, !!((levels >> bit) & 1));
      this.levels[number] = levels;
    }
    const reply = this.receive(this.handle, Peripheral.Uart);
    if (reply >= 0) this.usart.writeByte(reply, true);
    for (const [peripheral, complete] of this.transfers) {
      if (call("web_uno_pending", this.handle, peripheral)) continue;
      this.transfers.delete(peripheral);
      complete(this.receive(this.handle, peripheral));
    }
  }

  /** Calls a function in C at the processor's time. */
  private act(name: string, ...values: number[]): number {
    this.advance(this.handle, this.cpu.cycles * NS_PER_CYCLE);
    this.due = 0;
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
    this.act("web_uno_send", peripheral, value);
    this.transfers.set(peripheral, complete);
  }

  private addPort(number: number, config: avr.AVRPortConfig): avr.AVRIOPort {
    const port = new avr.AVRIOPort(this.cpu, config);
    const { data } = this.cpu;
    port.addListener((latch) => this.act("web_uno_set_port", number, data[config.DDR]!, latch));
    return port;
  }

  private addUsart(print: (byte: number) => void): avr.AVRUSART {
    const { UBRRH, UBRRL, UCSRA, UCSRB, UCSRC } = avr.usart0Config;
    const usart = new avr.AVRUSART(this.cpu, avr.usart0Config, HERTZ);
    this.watch([UBRRH, UBRRL, UCSRA, UCSRB, UCSRC], "web_uno_set_usart");
    usart.onByteTransmit = (byte) => {
      if (!this.act("web_uno_send", Peripheral.Uart, byte)) print(byte);
    };
    return usart;
  }

  private addSpi(): void {
    const spi = new avr.AVRSPI(this.cpu, avr.spiConfig, HERTZ);
    this.watch([avr.spiConfig.SPCR, avr.spiConfig.SPSR], "web_uno_set_spi");
    spi.onByte = (byte) => this.transfer(Peripheral.Spi, byte, (got) => spi.completeTransfer(got));
  }

  private addTwi(): void {
    const { TWBR, TWSR, TWCR } = avr.twiConfig;
    const twi = new avr.AVRTWI(this.cpu, avr.twiConfig, HERTZ);
    const send = this.transfer.bind(this, Peripheral.I2c);
    this.watch([TWBR, TWSR, TWCR], "web_uno_set_twi");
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

export interface Sketch {
  name: string;
  hex: Uint8Array;
}

/**
 * Runs until `stop`, which must come before the run is freed; at the true speed if the computer
 * can. `onChange` is given what the sketch has printed on a UART that the module is not on.
 */
export async function runSketch(
  run: Run, { name, hex }: Sketch, stop: AbortSignal, onChange: (printed: string) => void,
): Promise<void> {
  const flash = bytesAt(must("web_uno_flash", name, hex, hex.length), FLASH_SIZE).slice();
  must("web_uno_open", run.handle);
  const printed: number[] = [];
  const decoder = new TextDecoder();
  let uno: Uno | undefined;
  hosts.set(run.handle, {
    restart: () => (uno = undefined),
    run(until) {
      uno ??= new Uno(run.handle, flash, (byte) => printed.push(byte));
      uno.runUntil(until);
    },
  });
  await new Promise((resolve) => {
    stop.addEventListener("abort", () => resolve(hosts.delete(run.handle)));
    turnsOf(run, stop, () => {
      call("web_uno_report", run.handle);
      onChange(decoder.decode(Uint8Array.from(printed.splice(0)), { stream: true }));
    })();
  });
}
