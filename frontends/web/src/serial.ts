// A real board on a Web Serial port drives the module, as with `vfdemu run --device`.
import { messageOf, sleep } from "./dom";
import { turnsOf } from "./live";
import type { Run } from "./run";
import { call, must } from "./wasm";

const FRAME_MS = 15;
const LINE_ERRORS = ["FramingError", "BreakError", "ParityError"];

const OVERRUN = "The browser fell behind the board and lost some bytes. " +
  "A mistake after that may not be the board's.";

export async function choosePort(): Promise<SerialPort> {
  if (!("serial" in navigator) || !navigator.serial)
    throw new Error(
      "This browser has no Web Serial, so it cannot connect to a board. Chrome and Edge have it " +
      "on a computer, for a page from disk or over HTTPS. You can still drop a capture.",
    );
  return navigator.serial.requestPort().catch((error: Error) => {
    if (error.name !== "NotFoundError") throw error;
    throw new Error(
      "No port was chosen. If your board was not listed, check that its USB cable carries data, " +
      "and that its driver is installed.",
    );
  });
}

const openPort = (port: SerialPort, baudRate: number) =>
  port.open({ baudRate, bufferSize: 1 << 16 }).catch((cause) => Promise.reject(new Error(
    `The port will not open: ${messageOf(cause)}\nClose any program that has it, such as the ` +
    "Arduino IDE's Serial Monitor, and choose Run again. On Linux you must be in the group that " +
    "owns the port, usually dialout.", { cause })));

/** Gives the module the board's bytes, and tells the board what the module answers. */
class Cable {
  readonly advance: () => void;
  private ready?: boolean;

  constructor(
    private readonly run: Run,
    private readonly port: SerialPort,
    private readonly writer: WritableStreamDefaultWriter<Uint8Array>,
    private readonly stop: AbortSignal,
    private readonly onChange: (note?: string) => void,
  ) {
    this.advance = turnsOf(run, stop, () => {
      this.answer();
      onChange();
    });
  }

  /** A port that has gone is noticed by its reader, and not every port has RTS. */
  private answer(): void {
    for (let byte; (byte = call("web_port_reply", this.run.handle)) >= 0; )
      this.writer.write(Uint8Array.of(byte)).catch(() => {});
    const ready = !this.run.isBusy();
    if (ready !== this.ready) this.port.setSignals({ requestToSend: ready }).catch(() => {});
    this.ready = ready;
  }

  private async deliver(bytes: Uint8Array): Promise<void> {
    for (this.advance(); bytes.length && !this.stop.aborted; this.advance()) {
      bytes = bytes.subarray(call("web_port_write", this.run.handle, bytes, bytes.length));
      if (bytes.length) await sleep(FRAME_MS);
    }
  }

  /** Returns whether there may be more: after an error on the line, a port offers a new stream. */
  async read(stream: ReadableStream<Uint8Array>): Promise<boolean> {
    const reader = stream.getReader();
    const cancel = () => void reader.cancel().catch(() => {});
    this.stop.addEventListener("abort", cancel);
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read())
        await this.deliver(next.value);
      return false;
    } catch (error) {
      const { name } = error as Error;
      if (this.stop.aborted) throw error;
      if (name === "BufferOverrunError") this.onChange(OVERRUN);
      else if (!LINE_ERRORS.includes(name)) throw error;
      else call("web_port_framing_error", this.run.handle, name === "BreakError");
      this.advance();
      return true;
    } finally {
      this.stop.removeEventListener("abort", cancel);
      reader.releaseLock();
    }
  }
}

/** Runs until `stop`, which must come before the run is freed, or until the port goes away. */
export async function servePort(
  run: Run, port: SerialPort, stop: AbortSignal, onChange: (note?: string) => void,
): Promise<void> {
  must("web_port_open", run.handle);
  const { link, baud } = run.info();
  if (link !== "async") throw new Error(`A serial port needs the async link, and this is ${link}.`);
  await openPort(port, baud);
  const writer = port.writable!.getWriter();
  const unplugged = new AbortController();
  const cable = new Cable(run, port, writer, AbortSignal.any([stop, unplugged.signal]), onChange);
  try {
    cable.advance();
    while (!stop.aborted && port.readable && (await cable.read(port.readable)));
  } finally {
    cable.advance();
    unplugged.abort();
    writer.releaseLock();
    await port.close().catch(() => {});
  }
}
