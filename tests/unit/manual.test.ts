import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { manualPages } from "../../scripts/lib/manual";

test("every link into the manual, from the page or from itself, leads to a heading", () => {
  const pages = manualPages();
  const texts = [
    ...readdirSync("www/src", { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".tsx"))
      .map((path) => readFileSync(`www/src/${path}`, "utf8")),
    ...pages.map(({ html }) => html),
  ];
  const links = texts.flatMap((text) =>
    [...text.matchAll(/(?:help="|href="#\/manual\/)([^"]+)"/g)].map(([, link = ""]) => link),
  );
  const isDead = (link: string) => {
    const [name, section] = link.split("/");
    const page = pages.find((page) => page.name === name);
    return !page || (section !== undefined && !page.html.includes(`id="manual-${section}"`));
  };
  expect(links.length).toBeGreaterThan(30);
  expect(links.filter(isDead)).toEqual([]);
});
