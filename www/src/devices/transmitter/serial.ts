import { after, within } from "../../workers/clock";
import { isNamed } from "../fault";
import { RadioFault, UNPLUG_NEWS_SECONDS } from "./transmitter";

/** After one of these the port has a new stream, and goes on. Bytes at the wrong speed cause them. */
const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];
/** Closing waits for unwritten bytes, which a dead device never takes. */
const CLOSE_SECONDS = 2;

/** Shows the browser's picker. Modems and cables use all kinds of serial chip, so it offers every port. */
export function pickPort(): Promise<SerialPort> {
  return navigator.serial.requestPort().catch((error: unknown) => {
    throw isNamed(error, "NotFoundError") ? new RadioFault("picker-cancelled") : error;
  });
}

/** An open serial port. Opening one asserts both RTS and DTR, and no browser can prevent that. */
export class SerialLink {
  onBytes: (bytes: Uint8Array) => void = () => {};
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  readonly #reading: Promise<void>;
  #closing = false;
  readonly #watch = () => this.onUnplugged();

  static async open(port: SerialPort, baudRate: number, onUnplugged: () => void) {
    await port.open({ baudRate }).catch((error: unknown) => {
      throw new RadioFault("port-busy", error);
    });
    return new SerialLink(port, onUnplugged);
  }

  private constructor(
    private readonly port: SerialPort,
    private readonly onUnplugged: () => void,
  ) {
    port.addEventListener("disconnect", this.#watch);
    this.#reading = this.#read();
  }

  async #read() {
    while (this.port.readable && !this.#closing) {
      const reader = this.port.readable.getReader();
      this.#reader = reader;
      try {
        for (let read = await reader.read(); !read.done; read = await reader.read()) this.onBytes(read.value);
        return;
      } catch (error) {
        if (!isNamed(error, ...LINE_ERRORS)) return this.#closing ? undefined : this.onUnplugged();
      } finally {
        reader.releaseLock();
      }
    }
  }

  async write(bytes: Uint8Array) {
    this.#writer ??= this.port.writable?.getWriter();
    const writer = this.#writer;
    if (!writer) throw new RadioFault("unplugged");
    try {
      await writer.write(bytes);
    } catch (error) {
      // A stream that has failed stays so. The port gives a new one, through which the transmitter can be released.
      writer.releaseLock();
      if (this.#writer === writer) this.#writer = undefined;
      throw error;
    }
  }

  async close() {
    this.#closing = true;
    after(UNPLUG_NEWS_SECONDS, () => this.port.removeEventListener("disconnect", this.#watch));
    const closed = async () => {
      await Promise.allSettled([this.#reader?.cancel(), this.#writer?.abort(), this.#reading]);
      this.#writer?.releaseLock();
      await this.port.close();
    };
    await within(CLOSE_SECONDS, closed()).catch(() => {});
  }
}
