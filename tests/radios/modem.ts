/** An MMDVM: a hotspot, which speaks protocol 1, or a modem for a separate radio, which speaks protocol 2. */
import { Device } from "./device";
import type { SerialDevice } from "./port";

const BOARDS = {
  hotspot: {
    speed: 115_200,
    head: [1],
    name: "MMDVM_HS-v1.6.0 20210919 14.7456MHz ADF7021 FW by CA6JAU",
    capacity: 14,
    /** It takes a batch from its queue when fewer bits than this wait for the pin. */
    readAhead: 1024,
    config: { length: 26, enable: 4, mask: 0x20, delay: 5, level: 20, colour: 9, fixed: 11 },
    status: { length: 14, enabled: 3, mode: 4, flags: 5, room: 12 },
  },
  modem: {
    speed: 460_800,
    head: [2, 0x3f, 0x01, ...Array<number>(17).fill(0)],
    name: "MMDVM 20260801 12.0000 MHz",
    capacity: 58,
    readAhead: 32,
    config: { length: 40, enable: 5, mask: 0x01, delay: 6, level: 18, colour: 29, fixed: 31 },
    status: { length: 20, enabled: 19, mode: 3, flags: 4, room: 14 },
  },
};
const BANDS = [144, 145.8, 146, 148, 219, 225, 420, 435, 438, 475, 842, 950];

export interface ModemOptions {
  board?: keyof typeof BOARDS;
  /** `silent` never answers. Firmware that is `early` refuses the POCSAG mode. One that is `stuck` never unkeys. */
  flaw?: "silent" | "early" | "stuck";
}

const frame = (type: number, data: number[]) => [0xe0, data.length + 3, type, ...data];
const bitsOf = (bytes: number[]) => bytes.map((byte) => byte.toString(2).padStart(8, "0")).join("");

export class SimulatedModem extends Device implements SerialDevice {
  readonly speed: number;
  /** What left the data pin in each keying. */
  readonly sent: { hz: number; level: number; bits: string }[] = [];
  readonly #board;
  readonly #flaw;
  readonly #input: number[] = [];
  readonly #queue: number[][] = [];
  #waiting = "";
  #owedBits = 0;
  #mode = 0;
  #askedHz = 0;
  #config = { enabled: false, delay: 0, level: 0, hz: 0 };

  constructor({ board = "hotspot", flaw }: ModemOptions = {}) {
    super();
    this.#board = BOARDS[board];
    this.#flaw = flaw;
    this.speed = this.#board.speed;
  }

  get released() {
    return this.#mode === 0;
  }

  receive(bytes: Uint8Array) {
    this.#input.push(...bytes);
    const replies: number[] = [];
    while (this.#input.length >= (this.#input[1] ?? Infinity)) {
      const request = this.#input.splice(0, this.#input[1] || 1);
      if (request[0] === 0xe0) replies.push(...this.#answer(request));
      else this.breaches.push("a frame that does not start with E0");
      this.#load();
    }
    return this.#flaw === "silent" ? [] : replies;
  }

  #answer(request: number[]): number[] {
    const type = request[2] ?? 0;
    if (type === 0x00) return frame(0, [...this.#board.head, ...new TextEncoder().encode(this.#board.name)]);
    if (type === 0x01) return this.#status();
    const refusal = this.#obey(type, request);
    if (refusal) return frame(0x7f, [type, refusal]);
    return type === 0x50 ? [] : frame(0x70, [type]);
  }

  #status() {
    const { status: places, capacity } = this.#board;
    const reply = frame(1, Array<number>(places.length - 3).fill(0));
    reply[places.enabled] = this.#config.enabled ? 0x20 : 0;
    reply[places.mode] = this.#mode;
    reply[places.flags] = Number(this.keyed);
    reply[places.room] = this.#config.enabled ? capacity - this.#queue.length : 0;
    return reply;
  }

  /** Gives the reason for refusing, or 0. */
  #obey(type: number, request: number[]) {
    const at = (place: number) => request[place] ?? 0;
    const { config, capacity } = this.#board;
    if (type === 0x04) {
      const hz = new DataView(Uint8Array.from(request).buffer).getUint32(13, true);
      if (this.#board === BOARDS.hotspot && BANDS.filter((edge) => edge * 1e6 <= hz).length % 2 === 0) return 4;
      this.#askedHz = hz;
    } else if (type === 0x02) {
      if (!(at(3) & 0x80)) return 6;
      if (request.length < config.length || at(config.delay) > 50 || at(config.colour) > 15) return 4;
      if (at(config.fixed) !== 128) return 4;
      // A frequency takes effect only here.
      const enabled = Boolean(at(config.enable) & config.mask);
      this.#config = { enabled, delay: at(config.delay), level: at(config.level), hz: this.#askedHz };
    } else if (type === 0x03) {
      if (at(3) === 6 && (!this.#config.enabled || this.#flaw === "early")) return 4;
      this.#mode = at(3);
    } else if (type === 0x50) {
      if (request.length !== 71) return 4;
      if (this.#mode !== 6) this.breaches.push("a batch outside the POCSAG mode");
      if (this.#queue.length === capacity || this.takeFailure()) return 5;
      this.#queue.push(request.slice(3));
    } else return 1;
    return 0;
  }

  #load() {
    while (this.#queue.length > 0 && this.#waiting.length < this.#board.readAhead) {
      if (!this.keyed) {
        const { hz, level, delay } = this.#config;
        this.sent.push({ hz, level, bits: "" });
        this.#waiting = "10101010".repeat(72 + Math.floor(1.5 * delay));
        this.key(true);
      } else this.#waiting += bitsOf(this.#queue.shift() ?? []);
    }
  }

  override advance(seconds: number) {
    for (this.#owedBits += 1200 * seconds; this.#owedBits >= 1; this.#owedBits--) {
      const keying = this.sent.at(-1);
      if (!keying || !this.keyed) continue;
      super.advance(1 / 1200);
      keying.bits += this.#waiting.slice(0, 1);
      this.#waiting = this.#waiting.slice(1);
      this.#load();
      if (!this.#waiting && this.#flaw !== "stuck") this.key(false);
    }
  }
}
