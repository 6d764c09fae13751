// Composing pages: the form, its refusals, the queue and links.

import { execFileSync } from "node:child_process";
import { button, decodedPage, download, field, unfold, word } from "../support/encode";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { multimon } from "../support/speaker";

test("it opens on a typed page whose bits are in sight on a laptop, and redraws them as you type", async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 680 });
  await page.goto("");
  await expect(field(page, "Message")).toHaveValue("Hello, world");
  for (const part of [word(page, "4B5A1A25"), word(page, "89A668A5"), button(page, "Play")]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }
  await field(page, "Message").fill("Hello");
  await expect(word(page, "CDFB0189")).toBeVisible();
  await field(page, "Capcode").fill("8");
  await expect(word(page, "00003B49")).toBeVisible();
  await expect(word(page, "4B5A1A25")).toHaveCount(0);
});

test("what cannot be sent is refused beside its field, and is never changed", async ({ page }) => {
  await page.goto("#/encode");
  const [capcode, message] = [field(page, "Capcode"), field(page, "Message")];
  await capcode.fill("2097152");
  await message.fill("Grüße");
  await expect(capcode).toHaveAccessibleDescription(/2,?097,?151/);
  await expect(message).toHaveAccessibleDescription(/ü/);
  await expect(message).toHaveValue("Grüße");
  await expect(button(page, "Play")).toBeDisabled();
  await expect(button(page, "Download")).toBeDisabled();
  await expectAccessible(page);

  await field(page, "Character set").selectOption("de");
  await field(page, "Function").selectOption("0");
  await capcode.fill("2007664");
  await expect(capcode).toHaveAccessibleDescription(/idle word/);
  await field(page, "Function").selectOption("3");
  await expect(decodedPage(page)).toContainText("Grüße");

  await field(page, "Mode").selectOption("pocsag2400");
  await field(page, "How is the radio connected?").selectOption("tones");
  await expect(field(page, "How is the radio connected?")).toHaveAccessibleDescription(/512 or 1200/);
  await field(page, "Mode").selectOption("pocsag512");
  await expect(field(page, "How is the radio connected?")).toHaveAccessibleDescription(/real pagers do not/);
  await unfold(page, "Signal settings");
  for (const [typed, reason] of [
    ["11", /0 to 10 s/],
    ["soon", /Give a number/],
  ] as const) {
    await field(page, "Lead-in (s)").fill(typed);
    await expect(field(page, "Lead-in (s)")).toHaveAccessibleDescription(reason);
    await expect(button(page, "Play")).toBeDisabled();
  }
  await field(page, "Lead-in (s)").fill("0,5");
  await expect(button(page, "Play")).toBeEnabled();
});

test("every kind of FLEX page can be composed, with its options", async ({ page }) => {
  await page.goto("#/encode");
  await field(page, "Mode").selectOption("flex6400/4");
  for (const [kind, shown] of [
    ["Digits", "555-0100"],
    ["Bytes", /C0 ?FF ?EE/i],
    ["Secure", "Hello, world"],
    ["Tone", /tone/i],
  ] as const) {
    await page.getByRole("radio", { name: kind }).check();
    await expect(decodedPage(page)).toContainText(shown);
  }
  await unfold(page, "FLEX options of this page");
  await field(page, "Source").fill("9");
  await expect(field(page, "Source")).toHaveAccessibleDescription(/0 to 7/);
  await field(page, "Source").fill("");
  await unfold(page, "FLEX frame and announcements");
  await field(page, "Date").fill("tomorrow");
  await expect(field(page, "Date")).toHaveAccessibleDescription(/2026-03-01/);
  await field(page, "Date").fill("2026-03-01");
  await field(page, "Cycle").fill("3");
  await field(page, "Frame").fill("77");
  await page.getByRole("radio", { name: "Text" }).check();
  const { bytes } = await download(page);
  expect(multimon(bytes, "FLEX").join()).toMatch(/03\.077\|001234560\|ALN\|Hello, world/);
});

test("a group call is downloaded, dropped on Decode, and shows its members", async ({ page }) => {
  await page.goto("#/encode");
  await field(page, "Mode").selectOption("flex1600/2");
  await field(page, "Capcode").fill("1420001, 1420002, 1500033");
  await field(page, "Message").fill("To all three");
  const { name, bytes } = await download(page);
  expect(name).toBe("flex1600x2.wav");
  await page.getByRole("link", { name: "Decode", exact: true }).click();
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "audio/wav", buffer: bytes });
  const row = page.getByRole("grid", { name: "Pages" }).getByRole("row").filter({ hasText: "To all three" });
  await row.click();
  for (const member of ["1420001", "1420002", "1500033"]) await expect(page.getByText(member).first()).toBeVisible();
  await page.getByRole("link", { name: "Encode", exact: true }).click();
  await expect(field(page, "Message")).toHaveValue("To all three");
});

test("a queue is built from typed, pasted and loaded pages, and goes out packed", async ({ page }) => {
  await page.goto("#/encode?capcode=8&text=First");
  const queue = page.getByRole("region", { name: "Queue" });
  await button(page, "Add a page").click();
  await field(page, "Capcode").fill("21");
  await field(page, "Message").fill("Second");

  await button(page, "Add a list").click();
  await field(page, "Paste rows").fill("34, Third, pasted\n\n9999999, Too large\n47, <b>Fourth</b>");
  await expect(queue.locator(".notice")).toContainText(/1 row cannot be sent.*Line 3:.*9999999, Too large/);
  await button(page, "Add 2 good pages").click();
  await expect(queue).toContainText("The queue has 2 pages of this list.");

  const sheet = "\uFEFFDuty list\t\r\n\t\r\nMessage\tRIC\r\nFifth\t60\r\nUnwanted\t73\r\n";
  await field(page, "Or load a CSV file").setInputFiles({
    name: "list.txt",
    mimeType: "text/plain",
    buffer: Buffer.from(sheet, "utf16le"),
  });
  await expect(queue).toContainText("Line 1 was taken as a title");
  await button(page, "Add 2 pages").click();
  await button(page, "Clear").click();
  await button(page, "Undo").click();
  await button(page, "Remove page 6").click();
  await expectAccessible(page);

  const [, packed, apart] = /5 pages packed into ([\d.]+) s.* ([\d.]+) s/.exec(await queue.innerText()) ?? [];
  expect(Number(packed)).toBeLessThan(Number(apart) / 2);
  const { bytes } = await download(page);
  expect((bytes.length - 44) / 2 / 48_000).toBeCloseTo(Number(packed), 1);
  const texts = multimon(bytes, "POCSAG1200").map((line) => line.replace(/.*Address: (\d+).*Alpha:/, "$1"));
  expect(texts.sort()).toEqual(["21 Second", "34 Third, pasted", "47 <b>Fourth</b>", "60 Fifth", "8 First"]);

  await queue.getByRole("button", { name: "60 Fifth" }).click();
  await field(page, "Capcode").fill("");
  await queue.getByRole("button", { name: "8 First" }).click();
  await expect(field(page, "Message")).toHaveValue("First");
  await expect(page.getByRole("region", { name: "Send" })).toContainText("fix page 5");
  await page.keyboard.press("ArrowDown");
  await expect(field(page, "Message")).toHaveValue("Second");
});

test("a long queue sends what was typed last", async ({ page }) => {
  await page.goto("#/encode");
  await button(page, "Add a list").click();
  await field(page, "Paste rows").fill(Array.from({ length: 40 }, (_, row) => `${100 + row};Row ${row}`).join("\n"));
  await button(page, "Add 40 pages").click();
  await field(page, "Message").fill("Changed");
  const lines = multimon((await download(page)).bytes, "POCSAG1200");
  expect(lines).toHaveLength(40);
  expect(lines).toContain("POCSAG1200: Address: 100 Function: 3 Alpha: Changed");
});

test("a link restores what was composed and flipped, and the flips go on air", async ({ page, context }) => {
  await page.goto("#/encode");
  await field(page, "Mode").selectOption("pocsag512");
  await field(page, "Message").fill("50% & more #1");
  await button(page, "Add a page").click();
  await field(page, "Capcode").fill("8");
  await page.getByRole("radio", { name: "Tone" }).check();
  const sound = await download(page);
  await page.getByRole("button", { name: /^Bit 5,/ }).click();
  const flipped = await download(page);
  const differs = (byte: number, index: number) => byte !== sound.bytes[index];
  const changed = (flipped.bytes.findLastIndex(differs) - flipped.bytes.findIndex(differs)) / 2;
  // One bit is 94 samples long, and its two edges reach a little further.
  expect(changed).toBeGreaterThan(90);
  expect(changed).toBeLessThan(130);

  await expect(page).toHaveURL(/flips=/);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(field(other, "Message")).toHaveValue("50% & more #1");
  expect((await download(other)).bytes.equals(flipped.bytes)).toBe(true);

  await other.goto('#/encode?mode=morse&text=Kept&more=[{"capcode":"8');
  await expect(other.getByText("The link's mode and queue could not be read")).toBeVisible();
  await expect(decodedPage(other)).toContainText("Kept");
});

test("an SDR transmitter gets an IQ file of the chosen type, rate and offset", async ({ page }) => {
  await page.goto("#/encode");
  await field(page, "How is the radio connected?").selectOption("iq");
  await expect(page.getByText("An RTL-SDR only receives")).toBeVisible();
  await expect(button(page, "Play")).toBeDisabled();
  await unfold(page, "Signal settings");
  await field(page, "Sample rate (kHz)").fill("96");
  await field(page, "Offset (kHz)").fill("-25");
  await field(page, "Type of file").selectOption("cf32");
  const { name, bytes } = await download(page);
  expect(name).toBe("pocsag1200_96k.cf32");
  const phase = (frame: number) => Math.atan2(bytes.readFloatLE(8 * frame + 4), bytes.readFloatLE(8 * frame));
  const hertz = (frame: number) => (((phase(frame + 1) - phase(frame)) / (2 * Math.PI) - 1) % 1) * 96_000;
  // The middles of two bits of the preamble, 1 and 0.
  expect([hertz(20.5 * 80), hertz(21.5 * 80)].map(Math.round)).toEqual([-29_500, -20_500]);

  await field(page, "Type of file").selectOption("sigmf");
  const archive = (await download(page)).bytes;
  const meta = execFileSync("tar", ["-xO", "--wildcards", "*.sigmf-meta"], { input: archive, encoding: "utf8" });
  expect(JSON.parse(meta).global).toMatchObject({ "core:datatype": "ci16_le", "core:sample_rate": 96_000 });
});

test("the sequence for a silent pager names every speed, polarity and function", async ({ page }) => {
  await page.goto("#/encode?capcode=8&kind=numeric&rate=22.05");
  await unfold(page, "My pager stays silent");
  const { bytes } = await download(page, "Save the sequence");
  for (const speed of [512, 1200, 2400]) {
    // multimon-ng hears one polarity at a time, and invents pages for the lowest capcodes from the silences.
    for (const [inverted, flags] of [[], ["-i"]].entries()) {
      const lines = multimon(bytes, `POCSAG${speed}`, "-f", "numeric", ...flags).filter((line) =>
        line.includes("Address: 8 "),
      );
      expect(lines).toEqual(
        [0, 1, 2, 3].map((n) => `POCSAG${speed}: Address: 8 Function: ${n} Numeric: ${speed}-${inverted}-${n}`),
      );
    }
  }
  await button(page, "Send the sequence").click();
  await expect(page.getByRole("region", { name: "Send" })).toContainText("Sending 512 normal function 1");
  await expect(decodedPage(page)).toContainText("512-0-1");
  await button(page, "Stop").click();
  await expect(decodedPage(page)).toContainText("555-0100");
});

test("it works by keyboard alone, on a phone, and in both themes", async ({ page }) => {
  await page.goto("#/encode");
  await field(page, "Mode").focus();
  const tabTo = async (target: ReturnType<typeof field>) => {
    for (let presses = 0; presses < 15; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab does not reach ${target}`);
  };
  await tabTo(field(page, "Capcode"));
  await page.keyboard.type("16");
  await tabTo(page.getByRole("radio", { name: "Text" }));
  await page.keyboard.press("ArrowRight");
  await expect(decodedPage(page)).toContainText(/16.*555-0100/s);
  await tabTo(button(page, "Play"));
  await page.keyboard.press("Enter");
  await expect(button(page, "Stop")).toBeFocused();
  await expect(button(page, "Play")).toBeFocused();

  await page.goto(`#/encode?mode=flex6400/4&signal=mic&more=${encodeURIComponent('[{"capcode":"8+9"}]')}`);
  await button(page, "Add a list").click();
  for (const summary of await page.locator(".encode-page summary, .encode-radio summary").all()) await summary.click();
  await expectAccessible(page);
  await expectFitsPhone(page);
  await page.getByRole("button", { name: "Switch to the dark theme" }).click();
  await expectAccessible(page);
});
