import { existsSync, truncateSync } from "node:fs";
import type { Page } from "@playwright/test";
import { type Format, flip, type Mode } from "#receiver";
import { skipSeconds } from "../dongle";
import { textTo, transmissionOf } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { chooseCharset, downloaded } from "../support/live";
import { choose, convert, drop, fileOf, pathOf, signalOf } from "../support/recordings";

const OFF_AIR = "../shared/recordings/offair-pocsag512.flac";

const lines = (page: Page) => page.getByRole("grid", { name: "Pages" }).locator("tbody").getByRole("row");
const recording = (page: Page, name: string) => page.locator(".recording").filter({ hasText: name });
const scope = (page: Page) => page.getByRole("img", { name: /^The (waveform|spectrogram) of/ });

function audio(text: string, mode: Mode = "pocsag1200", rate = 22_050) {
  return signalOf(transmissionOf(mode, textTo(1_234_567, text)), { signal: "cable", rate }, { container: "wav" });
}

function iq(text: string, format: Format) {
  const options = { signal: "iq", rate: 240_000, offset_hz: 50_000 } as const;
  return signalOf(transmissionOf("pocsag2400", textTo(8, text)), options, { container: "raw", format });
}

test.beforeEach(({ page }) => page.goto("#/decode"));

test("one audio file of each family gives its page", async ({ page }) => {
  const commands = [
    "sox in.wav -r 96000 -b 24 pcm.wav",
    "sox in.wav -e float -c 2 float.wav",
    "sox in.wav -r 8000 -e mu-law phone.wav",
    "sox in.wav -e ima-adpcm adpcm.wav",
    "sox in.wav -t flac flac-misnamed.mp3",
    "sox in.wav a.aiff",
    "sox in.wav -t s16 rtl_fm.raw",
    "ffmpeg -i in.wav -rf64 always rf64.wav",
    "ffmpeg -i in.wav -b:a 128k a.mp3",
    "ffmpeg -i in.wav -c:a libvorbis -q:a 6 a.ogg",
    "ffmpeg -i in.wav -b:a 96k a.m4a",
    "ffmpeg -i in.wav -b:a 64k voice-note.opus",
  ];
  const files = commands.map((command, index) => {
    fileOf("in.wav", audio(`Family number ${index}.`));
    return convert(command);
  });
  await choose(page, ...files);
  await expect(lines(page)).toContainText(commands.map((_, index) => `Family number ${index}.`));
  await expect(page.locator(".recording-state")).toHaveText(commands.map(() => "1 page"));
  await expect(recording(page, "flac-misnamed.mp3")).toContainText("FLAC");
  await expect(recording(page, "voice-note.opus")).toContainText("decoded by the browser");
});

test("the sound of each kind of video on offer gives its page, with no frequency", async ({ page }) => {
  await expect(page.locator(".dropzone-forms")).toContainText("The sound of MP4, MOV and WebM");
  const kinds = ["mp4", "mov", "webm"];
  const files = kinds.map((kind) => {
    fileOf("in.wav", audio(`Filmed as ${kind}.`));
    return convert(`ffmpeg -f lavfi -i color=s=64x64:r=2:d=2 -i in.wav film.${kind}`);
  });
  await choose(page, ...files);
  await expect(lines(page)).toContainText(kinds.map((kind) => `Filmed as ${kind}.`));
  await lines(page).first().click();
  const terms = page.getByRole("region", { name: "Selected page" }).getByRole("term");
  await expect(terms).toHaveText(["Time", "From", "Signal", "Function"]);
});

test("one IQ file of each family gives its page at its frequency", async ({ page }) => {
  const global = { "core:datatype": "ci16_le", "core:sample_rate": 240_000, "core:version": "1.0.0" };
  const meta = JSON.stringify({ global, captures: [{ "core:sample_start": 0, "core:frequency": 439_900_000 }] });
  fileOf("in.s16", iq("Family WAV", "cs16"));
  await choose(
    page,
    fileOf("g001_439.9M_240k.cu8", iq("Family cu8", "cu8")),
    fileOf("hackrf_439.9MHz_240ksps.cs8", iq("Family cs8", "cs8")),
    fileOf("gqrx_20260101_120000_439900000_240000_fc.raw", iq("Family cf32", "cf32")),
    convert("sox -r 240000 -c 2 in.s16 night_439900000Hz.wav"),
    fileOf("a.sigmf-meta", meta),
    fileOf("a.sigmf-data", iq("Family SigMF", "cs16")),
  );
  const families = ["cu8", "cs8", "cf32", "WAV", "SigMF"];
  await expect(lines(page)).toContainText(families.map((family) => new RegExp(`439\\.9[45]\\d\\d.*Family ${family}`)));
  await expect(page.locator(".recording-state")).toHaveText(families.map(() => "1 page"));
  await expect(recording(page, "night_")).toContainText("16-bit WAV · IQ · 240 kS/s · 439.9000 MHz");
});

test("it asks for what a file cannot say", async ({ page }) => {
  const meta = JSON.stringify({ global: { "core:datatype": "cu8", "core:sample_rate": 240_000 } });
  await choose(
    page,
    fileOf("capture.cu8", iq("Rate given", "cu8")),
    fileOf("dump.bin", iq("Format given", "cs16")),
    fileOf("half.sigmf-data", iq("Halves joined", "cu8")),
  );
  const capture = recording(page, "capture.cu8");
  await expect(capture).toContainText("What rate was it recorded at?");
  await capture.getByLabel("Sample rate").fill("quick");
  await capture.getByRole("button", { name: "Decode" }).click();
  await expect(capture.getByRole("alert")).toContainText("Give samples a second");
  await expectAccessible(page);
  await capture.getByLabel("Sample rate").fill("240M");
  await capture.getByRole("button", { name: "Decode" }).click();
  await expect(capture).toContainText("240000000 Hz is not supported");
  await capture.getByText("Change its format or rate").click();
  await capture.getByLabel("Sample rate").fill("240k");
  await capture.getByLabel("Centre frequency").fill("169,6");
  await capture.getByLabel("Centre frequency").press("Enter");
  await expect(lines(page)).toContainText([/169\.6[45]\d\d.*Rate given/]);

  const dump = recording(page, "dump.bin");
  await dump.getByText("Is it raw samples").click();
  await dump.getByLabel("Format").selectOption("cs16");
  await dump.getByLabel("Sample rate").fill("240000");
  await dump.getByRole("button", { name: "Decode" }).click();

  await expect(recording(page, "half")).toContainText("the .sigmf-meta file is missing");
  await choose(page, fileOf("half.sigmf-meta", meta));
  await expect(lines(page)).toContainText(["Rate given", "Format given", "Halves joined"]);
  await expect(page.locator(".recording")).toHaveCount(3);
});

test("headerless audio at another rate can be put right", async ({ page }) => {
  await choose(page, fileOf("rtl_fm.raw", audio("At 32 kHz", "pocsag1200", 32_000).subarray(44)));
  await page.getByText("Change its format or rate").click();
  await page.getByLabel("Sample rate").fill("32k");
  await page.getByLabel("Sample rate").press("Enter");
  await expect(lines(page)).toContainText(["At 32 kHz"]);
});

test("bad files say why, and the rest of the batch is decoded", async ({ page }) => {
  const good = audio("<img src=x onerror=alert(1)>\x1B[2J");
  const withRate = (rate: number) => {
    const bytes = Buffer.from(good);
    bytes.writeUInt32LE(rate, 24);
    return bytes;
  };
  convert("sox -D -n -r 22050 -b 16 silence.wav trim 0 2");
  convert("sox -R -n -r 22050 -b 16 noise.wav synth 2 whitenoise gain -9");
  await choose(
    page,
    fileOf("empty.wav", ""),
    fileOf("notes.txt", "These are some notes.\n"),
    fileOf("impossible.wav", withRate(0)),
    fileOf("slow.wav", withRate(100)),
    pathOf("silence.wav"),
    pathOf("noise.wav"),
    fileOf("good.wav", good),
  );
  await expect(page.locator(".recording")).toContainText([
    "It is empty",
    "It is text, not a recording",
    "its sample rate is 0",
    "A sample rate of 100 Hz is not supported",
    "The recording is silent",
    "There is only noise",
    "1 page",
  ]);
  await expect(lines(page)).toContainText([/<img src=x onerror=alert\(1\)>.*ESC/]);
  await expect(page.locator("main img")).toHaveCount(0);
  await expectAccessible(page);
  await expectFitsPhone(page);
});

test("a page opens in the inspector, with the bit that was corrected", async ({ page }) => {
  const sent = flip(transmissionOf("pocsag1200", textTo(8, "Gate [4] is open")), [{ word: 2, bit: 5 }]);
  await choose(page, fileOf("a.wav", signalOf(sent, { signal: "cable", invert: true }, { container: "wav" })));
  await lines(page).click();
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("Gate [4] is open");
  await expect(page.getByRole("option", { name: /Corrected/ })).toHaveCount(1);
  await expect(page.getByRole("img", { name: /^Eye diagram/ })).toBeVisible();
  await expect(page.getByRole("region", { name: "Transmission" })).toContainText("Inverted");
  await expect(page.getByRole("link", { name: "See the lesson" })).toHaveAttribute("href", "#/learn/radio");

  await chooseCharset(page, "de");
  await expect(lines(page)).toContainText(["Gate Ä4Ü is open"]);
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("Gate Ä4Ü is open");

  const exported = JSON.parse((await downloaded(page, "JSON Lines")).bytes.toString());
  expect(exported).toMatchObject({ capcode: 8, text: "Gate Ä4Ü is open", corrected_bits: 1, file: "a.wav" });
  await expectAccessible(page);
  await expectFitsPhone(page);
  await page.getByRole("button", { name: "Go to its bits" }).click();
  await expect(scope(page)).toBeInViewport();
});

test("the scope zooms, moves and opens the transmission under a click", async ({ page }) => {
  fileOf("first.wav", audio("The first"));
  fileOf("second.wav", audio("The second", "flex1600/2"));
  convert("sox first.wav padded.wav pad 0 3");
  await choose(page, convert("sox padded.wav second.wav both.wav"));
  await expect(scope(page)).toHaveAccessibleName(/waveform .* from 0:00\.00 .* 2 transmissions marked/);

  const { width = 0 } = (await scope(page).boundingBox()) ?? {};
  await scope(page).click({ position: { x: 0.9 * width, y: 100 } });
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("The second");
  await page.getByRole("button", { name: "Close up" }).click();
  await expect(scope(page)).toHaveAccessibleName(/from 0:0[34]\./);
  await page.getByRole("button", { name: "Previous transmission" }).click();
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("The first");
  await expect(scope(page)).toHaveAccessibleName(/from 0:00\.00 to 0:02\./);
  await scope(page).press("+");
  await scope(page).press("ArrowRight");
  await expect(scope(page)).toHaveAccessibleName(/from 0:00\.[6-9]\d to 0:01\./);

  /** The share of the scope's pixels that are lit green. */
  const lit = () =>
    scope(page).evaluate((canvas: HTMLCanvasElement) => {
      const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      let count = 0;
      for (let at = 0; at < pixels.length; at += 4) count += Number((pixels[at + 1] ?? 0) - (pixels[at] ?? 0) > 60);
      return count / (pixels.length / 4);
    });
  await page.getByRole("button", { name: "All", exact: true }).click();
  for (const picture of ["Spectrogram", "Waveform"]) {
    await page.getByText(picture, { exact: true }).click();
    await expect(page.locator(".recording-scope")).toHaveAttribute("aria-busy", "false");
    expect(await lit()).toBeGreaterThan(0.05);
  }
});

test("pages come while a long file is read, and Cancel keeps them", async ({ page }) => {
  // A sparse file: one page, then two days of silence.
  const long = fileOf("long.raw", audio("Early on").subarray(44));
  truncateSync(long, 8e9);
  await choose(page, long, fileOf("next.wav", audio("In the next file")));
  await expect(lines(page)).toContainText(["Early on"]);
  await expect(recording(page, "long.raw").getByRole("progressbar")).toBeVisible();
  await page.getByRole("button", { name: "Cancel long.raw" }).click();
  await expect(recording(page, "long.raw")).toContainText(/Cancelled at .* 1 page/);
  await expect(lines(page)).toContainText(["Early on", "In the next file"]);
  await page.getByRole("button", { name: "Remove long.raw" }).click();
  await expect(lines(page)).toHaveText([/In the next file/]);
  truncateSync(long, 0);
});

test("a trap in the decoder costs only the file that caused it", async ({ page }) => {
  const started = page.waitForEvent("worker");
  await choose(page, fileOf("before.wav", audio("Before the trap")));
  await expect(recording(page, "before.wav")).toContainText("1 page");
  // The module asks for the time while it decodes, so this throws from inside it, as a trap does.
  await (await started).evaluate(() => {
    Date.now = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await choose(page, fileOf("trap.wav", audio("Never seen")), fileOf("after.wav", audio("After the trap")));
  await expect(recording(page, "trap.wav")).toContainText("stopped the decoder");
  await expect(lines(page)).toContainText(["Before the trap", "After the trap"]);
  await lines(page).first().click();
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("Before the trap");
});

test("a decoder that stops answering is restarted, and the pages so far are kept", async ({ page }) => {
  const started = page.waitForEvent("worker");
  await choose(page, fileOf("before.wav", audio("Before the hang")));
  await expect(recording(page, "before.wav")).toContainText("1 page");
  const worker = await started;
  const hangs = page.waitForEvent("console", (message) => message.text() === "hanging");
  await worker.evaluate(() => {
    Date.now = () => {
      console.log("hanging");
      for (;;);
    };
  });
  await choose(page, fileOf("hang.wav", audio("Never seen")), fileOf("after.wav", audio("After the hang")));
  await hangs;
  await skipSeconds(page, 13);
  await expect(recording(page, "hang.wav")).toContainText("stopped answering, and was restarted");
  await expect(lines(page)).toContainText(["Before the hang", "After the hang"]);
});

test("a transmission past those kept in memory is found again in the file", async ({ page }) => {
  // Each of these frames is 17 kB of words, so 300 are more than is kept.
  const filler = audio("Filler", "flex6400/4", 16_000).subarray(44);
  const last = audio("The very last", "flex6400/4", 16_000).subarray(44);
  await choose(page, fileOf("day_16k.raw", Buffer.concat([...Array<Buffer>(300).fill(filler), last])));
  await expect(recording(page, "day_16k.raw")).toHaveAttribute("data-status", "done", { timeout: 100_000 });
  await expect(recording(page, "day_16k.raw")).toContainText("301 pages");
  await page.getByRole("searchbox").fill("very last");
  await lines(page).filter({ hasText: "very last" }).click();
  await expect(page.getByRole("region", { name: "Decoded page" })).toContainText("The very last");
});

test("each example decodes to what it promises", async ({ page }) => {
  await expectAccessible(page);
  for (const [title, pages, shown] of [
    ["Scanner audio", "4 pages", "Lift 2 is stuck"],
    ["FLEX group call", "3 pages", "120999"],
    ["A whole band", "5 pages", "439.9875"],
    ["Weak signal", /^(3 pages|2 intact pages 1 damaged)/, /(?:(?:[2-9]|\d\d) bits corrected.*){3}/],
    ["Broken encoder", "5 pages", "high bit first"],
  ] as const) {
    await page.getByRole("button", { name: title }).click();
    await expect(page.locator(".recording-state")).toHaveText(pages);
    await expect(page.getByRole("region", { name: "Pages" })).toContainText(shown);
    await expect(page.getByRole("region", { name: "Decoded page" })).toBeVisible();
    await page.getByRole("button", { name: "Clear" }).click();
  }
});

test("a frame that holds only part of a page says so, and does not call it damaged", async ({ page }) => {
  const long = "A page too long for one frame. ".repeat(12).trim();
  const group = { ...textTo(0, "To the crew"), capcodes: [111, 222, 333_444] };
  const files = [textTo(8, long), group].map((message, number) => {
    const sent = transmissionOf("flex1600/2", message);
    return fileOf(`${number}.wav`, signalOf(sent, { signal: "cable" }, { container: "wav" }));
  });
  await choose(page, ...files);
  const shown = page.getByRole("region", { name: "Decoded page" });

  await lines(page).filter({ hasText: "too long" }).click();
  await expect(page.getByRole("region", { name: "Selected page" })).toContainText(long);
  await expect(shown.locator(".badge")).toHaveText(["Fragment"]);

  await lines(page).filter({ hasText: "To the crew" }).click();
  await expect(page.getByRole("region", { name: "Selected page" })).toContainText(/3 members.*111.*222.*333444/);
  await expect(shown).toContainText(/Intact.*Group of 3: 111, 222, 333444.*in an earlier frame/);
});

test("a recording made off the air by someone else", async ({ page }) => {
  test.skip(!existsSync(OFF_AIR), "The recording is not part of the project.");
  await drop(page, OFF_AIR, "offair-pocsag512.flac");
  await expect(recording(page, "offair")).toContainText("1 page");
  await expect(lines(page)).toContainText(["512 B SIDE ZZZZZZ"]);
});
