/** Web Serial's side of a simulated device, as strict as Chromium about its streams' locks. */

export interface SerialDevice {
  /** The only speed at which it understands anything. */
  speed?: number;
  receive?(bytes: Uint8Array): number[];
  setLines?(lines: SerialOutputSignals): void;
}

export class SimulatedPort extends EventTarget {
  /** The speed of each opening. */
  readonly speeds: number[] = [];
  opened = false;
  busy = false;
  writable: WritableStream<Uint8Array> | null = null;
  #readable: ReadableStream<Uint8Array> | null = null;
  #incoming: ReadableStreamDefaultController<Uint8Array> | undefined;
  #plugged = true;

  constructor(private readonly device: SerialDevice) {
    super();
  }

  get readable() {
    if (!this.opened || !this.#plugged) return null;
    this.#readable ??= new ReadableStream({
      start: (controller) => {
        this.#incoming = controller;
      },
      cancel: () => {
        this.#incoming = undefined;
      },
    });
    return this.#readable;
  }

  async open({ baudRate }: SerialOptions) {
    if (this.opened) throw new DOMException("The port is already open.", "InvalidStateError");
    if (this.busy || !this.#plugged) throw new DOMException("Failed to open serial port.", "NetworkError");
    this.opened = true;
    this.speeds.push(baudRate);
    this.device.setLines?.({ dataTerminalReady: true, requestToSend: true });
    this.writable = new WritableStream({
      write: (bytes) => {
        this.#expectPlugged();
        if (baudRate !== this.device.speed) return this.#failReading("FramingError");
        // Replies arrive cut up anywhere.
        const reply = this.device.receive?.(bytes) ?? [];
        for (let at = 0; at < reply.length; at += 5) this.#incoming?.enqueue(Uint8Array.from(reply.slice(at, at + 5)));
      },
    });
  }

  async setSignals(lines: SerialOutputSignals) {
    this.#expectPlugged();
    if (!this.opened) throw new DOMException("The port is closed.", "InvalidStateError");
    this.device.setLines?.(lines);
  }

  async close() {
    if (this.#readable?.locked || this.writable?.locked) throw new TypeError("Cannot close a locked stream.");
    [this.opened, this.#readable, this.writable] = [false, null, null];
    this.device.setLines?.({ dataTerminalReady: false, requestToSend: false });
  }

  unplug() {
    this.#plugged = false;
    this.device.setLines?.({ dataTerminalReady: false, requestToSend: false });
    this.#failReading("NetworkError");
    this.dispatchEvent(new Event("disconnect"));
  }

  plug() {
    this.#plugged = true;
  }

  #expectPlugged() {
    if (!this.#plugged) throw new DOMException("The device has been lost.", "NetworkError");
  }

  #failReading(name: string) {
    this.#incoming?.error(new DOMException("Reading failed.", name));
    [this.#readable, this.#incoming] = [null, undefined];
  }
}
