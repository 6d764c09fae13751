/** The demo: our own encoder and modulator on a simulated band, fed to the decoder just as a dongle's samples are. */
import { expose } from "comlink";
import type { Message } from "#receiver";
import { loadReceiver } from "../../wasm/receiver";
import { Feed } from "../feed";
import { DEMO_STREAM, NOISE_DB, TRANSMITTERS } from "./traffic";

const BLOCK_SECONDS = 0.032;
/** After a longer hold-up the simulated time simply runs late. */
const MOST_BLOCKS_AT_ONCE = 10;

const api = {
  async start(port: MessagePort) {
    const { SimulatedBand } = await loadReceiver();
    const band = new SimulatedBand(DEMO_STREAM.rate, NOISE_DB, Math.random() * 2 ** 32);
    const feed = new Feed(port);
    const transmitters = TRANSMITTERS.map((transmitter, index) => ({ ...transmitter, serial: 0, nextAt: index * 0.6 }));

    const sendBlock = () => {
      for (const transmitter of transmitters.filter(({ nextAt }) => nextAt <= band.time())) {
        const { mode, offsetHz, levelDb, pauseSeconds, serial } = transmitter;
        const pages = transmitter.pages(serial);
        const end = band.send(mode, pages[serial % pages.length] as Message, offsetHz, levelDb);
        transmitter.nextAt = end + pauseSeconds * (0.5 + Math.random());
        transmitter.serial++;
      }
      feed.send(DEMO_STREAM, band.read(DEMO_STREAM.rate * BLOCK_SECONDS) as Uint8Array<ArrayBuffer>);
    };

    let sentUntil = performance.now();
    setInterval(() => {
      const blockMs = 1000 * BLOCK_SECONDS;
      const now = performance.now();
      sentUntil = Math.max(sentUntil, now - MOST_BLOCKS_AT_ONCE * blockMs);
      for (; sentUntil <= now; sentUntil += blockMs) sendBlock();
    }, 1000 * BLOCK_SECONDS);
  },
};

export type DemoWorker = typeof api;
expose(api);
