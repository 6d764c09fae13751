import { expect, expectAccessible, expectFitsPhone, test } from "../support/fixtures";

test("an unknown address says so and offers a way on", async ({ page }) => {
  await page.goto("#/nowhere/%E0%A4%A");
  await expect(page.getByRole("heading", { name: "No such page" })).toBeVisible();
  await expectAccessible(page);
  await expectFitsPhone(page);
  await page.getByRole("link", { name: "start the lessons" }).click();
  await expect(page.getByRole("link", { name: "Learn", exact: true })).toHaveAttribute("aria-current", "page");
});

test("the theme follows the system until it is switched, and is then remembered", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("#/nowhere");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await page.getByRole("button", { name: "Switch to the light theme" }).click();
  await page.reload();
  await expect(page.getByRole("button", { name: "Switch to the dark theme" })).toBeVisible();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
});
