// avr8js's processor, with what it leaves out: sleep, and noticing a crash.
import * as avr from "avr8js";
import type { Chip } from "./chips";

/** From the ATmega328P's datasheet, "Power Management and Sleep Modes". */
const [SMCR, SE, SM, SM_IDLE] = [0x53, 0x01, 0x0e, 0x00];
const STOPS_TIMER_2 = [0x04, 0x0c]; // power-down and standby

const [SLEEP, ERASED] = [0x9588, 0xffff];
const RAM_START = 0x100;

export class Processor extends avr.CPU {
  /** What it did that no working program does. It runs no further. */
  fault = "";
  private sleepsAt = -1; // the address at which it goes on
  private stoppedTimers: [TIMSK: number, value: number][] = [];

  constructor(flash: Uint8Array, private readonly chip: Chip) {
    super(new Uint16Array(flash.buffer), chip.ramSize);
  }

  /** Runs one instruction, or sleeps for one cycle. */
  step(): void {
    if (this.sleepsAt >= 0) return this.sleepOn();
    const opcode = this.progMem[this.pc] ?? ERASED;
    if (opcode === ERASED) return void (this.fault = "it ran off the end of its program");
    avr.avrInstruction(this);
    if (opcode === SLEEP && this.data[SMCR]! & SE) this.fallAsleep(this.data[SMCR]! & SM);
    else this.tick();
  }

  checkStack(): void {
    if (this.SP < RAM_START || this.SP >= this.data.length)
      this.fault ||= "its stack left the RAM";
  }

  override readData(address: number): number {
    if (address >= this.data.length) this.fault = "it read outside the RAM";
    return super.readData(address);
  }

  override writeData(address: number, value: number, mask?: number): void {
    if (address >= this.data.length) this.fault = "it wrote outside the RAM";
    super.writeData(address, value, mask);
  }

  /** A timer whose clock stops cannot wake it, so its interrupts are masked meanwhile. */
  private fallAsleep(mode: number): void {
    const stopped = this.chip.timers.filter((_, number) =>
      number === 2 ? STOPS_TIMER_2.includes(mode) : mode !== SM_IDLE);
    this.stoppedTimers = stopped.map(({ TIMSK }) => [TIMSK, this.data[TIMSK]!]);
    for (const { TIMSK } of stopped) this.writeData(TIMSK, 0);
    this.sleepsAt = this.pc;
  }

  /** An interrupt or a reset moves the program counter. */
  private sleepOn(): void {
    this.cycles++;
    this.tick();
    if (this.pc === this.sleepsAt) return;
    for (const [TIMSK, value] of this.stoppedTimers) this.writeData(TIMSK, value);
    this.sleepsAt = -1;
  }
}
