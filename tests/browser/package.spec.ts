// The npm tarball, installed in an empty project outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "../support/fixtures";
import { readFiles, startHost } from "../support/host";

/** Sends a page to a headerless recording, and decodes that. */
const ROUND_TRIP = `
  import { decode, encode, type Message, modulate, type Page } from "pagerlab";
  const message: Message = { capcodes: [1234567], content: { kind: "alpha", text: "From a bundle" } };
  const samples = modulate(encode("flex3200/4", [message]), { signal: "cable", rate: 48000 });
  const pages: Page[] = decode(new Uint8Array(samples.buffer), { format: "f32", rate: 48000 }).map(({ page }) => page);
  document.body.textContent = pages.map((page) => \`\${page.capcode}: \${page.text}\`).join();
  // @ts-expect-error: the types know the modes
  export const wrong = () => encode("pocsag9600", []);
`;

// They share one installation.
test.describe.configure({ mode: "default" });

let project: string;
const run = (program: string, ...args: string[]) => execFileSync(program, args, { cwd: project, encoding: "utf8" });
const tool = (name: string) => resolve("node_modules/.bin", name);

test.beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "pagerlab-package-"));
  run(resolve("scripts/pack"), "--npm");
  const tarball = readdirSync("target/package")
    .filter((name) => name.endsWith(".tgz"))
    .sort()
    .at(-1);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run("npm", "install", "--offline", "--no-audit", "--no-fund", resolve("target/package", String(tarball)));
});

test.afterAll(() => rmSync(project, { recursive: true }));

test("the manual's examples encode a page and decode it in Node", () => {
  const examples = [...readFileSync("docs/libraries.md", "utf8").matchAll(/```js\n(.*?)```/gs)];
  writeFileSync(join(project, "encode.js"), String(examples[0]?.[1]));
  writeFileSync(join(project, "decode.js"), String(examples[1]?.[1]));
  run("node", "encode.js");
  run("sox", ..."-r 48000 hello.f32 -b 16 hello.wav".split(" "));
  expect(run("multimon-ng", ..."-q -a POCSAG1200 -t wav hello.wav".split(" "))).toMatch(/1234567 .*Alpha: +Hello/);
  expect(run("node", "decode.js", "hello.wav")).toBe("pocsag1200 1234567: Hello\n");
});

test("it has types, and decodes in a bundle", async ({ page }) => {
  writeFileSync(join(project, "main.ts"), ROUND_TRIP);
  writeFileSync(join(project, "index.html"), '<script type="module" src="main.ts"></script>');
  run(tool("tsc"), "--noEmit", "--strict", "--target", "esnext", "--module", "nodenext", "main.ts");
  run(tool("vite"), "build", "--base", "./");
  const host = await startHost(readFiles(join(project, "dist")));
  try {
    await page.goto(host.url);
    await expect(page.locator("body")).toHaveText("1234567: From a bundle");
  } finally {
    host.stop();
  }
});

test("a lone message is refused, not taken for an empty list", () => {
  const call = `import { encode } from "pagerlab";
    try { encode("pocsag512", { capcodes: [8], content: { kind: "tone" } }); } catch (error) { console.log(error.message); }`;
  expect(run("node", "--input-type=module", "-e", call)).toContain("messages must be an array");
});
