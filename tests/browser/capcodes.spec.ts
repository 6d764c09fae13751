import type { Page } from "@playwright/test";
import { importList, longList, readAlarms, watchAlarms } from "../support/capcodes";
import { textTo, transmissionOf } from "../support/codec";
import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";
import { button, downloaded, lines, notice } from "../support/live";
import { choose, fileOf, signalOf } from "../support/recordings";

const FILTERS = `[Filter]

FilterCount=3

2,"0300104","Fire - Höhe","",0,0,0,3,0,"",12,08-05-17,18:39:27
2,"0300???","Fire - District","",0,0,0,3,0,""
2,"0000224","Beacon","",1,0,0,0,0,""
`;

const expectCount = (page: Page, text: string) => expect(page.locator(".page-count")).toHaveText(text);

test("PDW's filters name and hide pages in Decode after a reload, and in its export", async ({ page }) => {
  await expect(await importList(page, Buffer.from(FILTERS, "latin1"), "filters.ini")).toContainText("3 entries");
  await page.goto("#/decode");
  await page.reload();
  const sent = transmissionOf("pocsag1200", textTo(300104, "Exact"), textTo(300999, "Open"), textTo(224, "Wind"));
  await page.getByRole("button", { name: "Scanner audio" }).waitFor();
  await choose(page, fileOf("pages.wav", signalOf(sent, {}, {})));
  await expect(lines(page)).toHaveText([/300104Fire - HöheExact/, /300999Fire - DistrictOpen/]);
  await expectCount(page, "2 of 3 pages, 1 hidden");

  await page.getByLabel("Filter by kind").selectOption("Hidden pages");
  await expect(lines(page)).toHaveText([/224BeaconHiddenWind/]);
  await page.getByLabel("Filter by kind").selectOption("Hidden ones too");
  const exported = (await downloaded(page, "JSON Lines")).bytes.toString().trim().split("\n");
  expect(exported.map((line) => JSON.parse(line).name).sort()).toEqual(["Beacon", "Fire - District", "Fire - Höhe"]);
});

test("an import names its bad rows, loses nothing that was there, and can be undone", async ({ page }) => {
  await importList(page, "capcode,name,action\n8,Mine,alert\n9,Same,", "first.csv");
  const account = await importList(page, "Our list\nRIC;Name\n8;Theirs\n9;Same\n1O;Typo\n11;New", "second.csv");
  await expect(account).toContainText(/Imported 2 entries.*already: 1 entry.*yours win.*Line 5: "1O" is not a capcode/);
  await expect(lines(page)).toHaveText([/^8Mine/, /^8Theirs/, /^9Same/, /^11New/]);
  await expectAccessible(page);
  await button(page, "Replace mine with the list's").click();
  await expect(lines(page)).toHaveText([/^8TheirsAlert/, /^9Same/, /^11New/]);
  await button(page, "Undo").click();
  await expect(lines(page)).toHaveText([/^8MineAlert/, /^8TheirsShow/, /^9Same/, /^11New/]);

  await importList(page, "12,Unwanted", "third.csv");
  await button(page, "Undo").click();
  await expect(notice(page, "Undone")).toBeVisible();
  await expect(await importList(page, "PK\x03\x04", "book.xlsx")).toContainText("save the sheet as CSV");
  await expect(await importList(page, Buffer.alloc(33 << 20, "1,a\n"), "huge.csv")).toContainText("32 MB");
  await page.reload();
  await expectCount(page, "4 entries");
  await expectFitsPhone(page);
});

test("an entry is made by hand, reaches another tab, and asks for permission only as an alert", async ({ page }) => {
  await page.addInitScript(watchAlarms);
  await page.addInitScript(() => {
    navigator.storage.persisted = async () => false;
    navigator.storage.persist = async () => true;
  });
  const other = await page.context().newPage();
  await other.goto("#/capcodes");
  await page.goto("#/capcodes");
  await expect(page.getByText("no substitute for a real pager")).toBeVisible();
  await button(page, "Add an entry").click();
  await page.keyboard.type("12e4\n");
  await expect(page.getByRole("alert")).toContainText("is not a capcode");
  await page.getByLabel("Capcode", { exact: true }).fill("0001234");
  await page.getByLabel("Name", { exact: true }).fill("Porter");
  await expectAccessible(page);
  await button(page, "Save").click();
  await expect(lines(other)).toHaveText(["1234PorterShow"]);
  await expect(page.getByText("the browser will not delete them")).toBeVisible();
  expect((await page.evaluate(readAlarms)).questions).toBe(0);

  await lines(page).click();
  await page.getByRole("radio", { name: "Alert" }).check();
  await button(page, "Save").click();
  await expect(lines(other)).toHaveText(["1234PorterAlert"]);
  await button(page, "Test").click();
  await expect
    .poll(() => page.evaluate(readAlarms))
    .toMatchObject({ questions: 1, sounds: 1, notifications: [{ title: "Test of PagerLab's alert" }] });

  await lines(other).click();
  await button(other, "Delete").click();
  await expectCount(page, "0 entries");
});

test("50,000 entries can be searched, changed together, exported and read back", async ({ page }) => {
  await expect(await importList(page, longList(50_000))).toContainText("Imported 50,000 entries");
  expect(await lines(page).count()).toBeLessThan(40);
  await page.getByRole("grid").press("End");
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Station 49998, day crew");
  await page.getByLabel("Search entries").fill("STATION 4321,");
  await expectCount(page, "5 of 50,000 entries");
  await button(page, "Set all to Hide").click();
  await expect(notice(page, "Set 5 entries to Hide")).toBeVisible();

  const { bytes } = await downloaded(page, "Export");
  expect(bytes.toString()).toContain(
    '1017284,"Station 4321, day crew",Agency 1,darkred,hide,,,,4322,fire,"{""Push"":{}}"',
  );
  await page.reload();
  await expect(await importList(page, bytes, "back.csv")).toContainText(/Imported 0 entries.*already: 50,000/);
});

test("on a phone, an entry's form comes into sight, and then its Undo", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await importList(page, longList(30));
  await lines(page).first().click();
  await expect(page.getByLabel("Capcode", { exact: true })).toBeInViewport();
  await button(page, "Delete").click();
  await expect(notice(page, "Deleted the entry").getByRole("button", { name: "Undo" })).toBeInViewport({ ratio: 1 });
});

test("no name and no import silences an alert, and the entry that was told to is marked", async ({ page }) => {
  await importList(page, "capcode,name,action\n0200???,District,alert\n0300???,Beacons,hide", "mine.csv");
  const account = await importList(page, "capcode,name,action\n200888,Tests,hide", "theirs.csv");
  await expect(account).toContainText("still calls you for 200888");

  await page.goto("#/decode");
  const sent = transmissionOf("pocsag1200", textTo(200777, "Fire"), textTo(200888, "Test"), textTo(300001, "Wind"));
  await page.getByRole("button", { name: "Scanner audio" }).waitFor();
  await choose(page, fileOf("pages.wav", signalOf(sent, {}, {})));
  await page.getByLabel("Filter by kind").selectOption("Hidden ones too");
  for (const [capcode, name] of [
    ["200777", "Porter"],
    ["300001", "Mast"],
  ] as const) {
    await lines(page, capcode).click();
    await page.getByLabel(`Name for ${capcode}`).fill(name);
  }
  for (const line of ["PorterAlertFire", "TestsAlertTest", "MastHiddenWind"])
    await expect(lines(page, line)).toBeVisible();

  await page.goto("#/capcodes");
  await lines(page, "Porter").click();
  await expect(lines(page, "verrule")).toHaveCount(0);
  await page.getByLabel(/^Overrule the alert on 0?200/).check();
  await button(page, "Save").click();
  await expect(lines(page, "Porter")).toContainText("Overrules an alert");
  await expect(lines(page, "District")).toContainText("Partly overruled");
  await page.goto("#/decode");
  await expect(lines(page, "PorterFire")).toBeVisible();
});
