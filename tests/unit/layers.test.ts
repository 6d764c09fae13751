import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** The folders of www/src from the top down. Each may use those after it, and no view may use another. */
const LAYERS = [
  "main.tsx",
  "shell",
  "views",
  "teaching",
  "recordings",
  "inspector",
  "pages",
  "names",
  "letters",
  "devices",
  "storage",
  "wasm",
  "workers",
  "ui",
  "state",
  "styles",
];

const ROOT = new URL("../../www/src/", import.meta.url);

const depthOf = (path: string) => LAYERS.indexOf(path.split("/")[0] ?? "");
const viewOf = (path: string) => /^views\/([^/]+)/.exec(path)?.[1];

/** The paths in `source` that `file` may not use. Every relative path counts: imports, style sheets and Workers. */
function breaches(file: string, source: string): string[] {
  return [...source.matchAll(/["'`](\.\.?\/[^"'`]*)["'`]/g)]
    .map(([, path = ""]) => posix.join(posix.dirname(file), path))
    .filter((used) => !used.startsWith("../"))
    .filter((used) => (viewOf(file) && viewOf(used) ? viewOf(file) !== viewOf(used) : depthOf(used) < depthOf(file)))
    .map((used) => `${file} uses ${used}`);
}

test("every folder has its place among the layers", () => {
  expect(readdirSync(ROOT).filter((name) => !name.startsWith(".") && !LAYERS.includes(name))).toEqual([]);
});

test("no file uses a layer above its own, or another view", () => {
  const files = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter((name) => /\.(tsx?|css)$/.test(name));
  expect(files).toContain("views/live/view.tsx");
  const found = files.flatMap((file) => breaches(file, readFileSync(new URL(file, ROOT), "utf8")));
  expect(found).toEqual([]);
});

test.each([
  ["views/learn/view.tsx", 'import { log } from "../live/log";', "views/live/log"],
  ["views/word/word.css", '@import "../learn/learn.css";', "views/learn/learn.css"],
  ["ui/Canvas.tsx", 'await import("../shell/App");', "shell/App"],
  ["pages/row.ts", 'new URL("../views/live/a.worker.ts", import.meta.url)', "views/live/a.worker.ts"],
])("a breach in %s is found", (file, source, used) => {
  expect(breaches(file, source)).toEqual([`${file} uses ${used}`]);
});

test("no module keeps state in a variable", () => {
  const files = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter((name) => /\.tsx?$/.test(name));
  expect(files.filter((file) => /^(export )?(let|var) /m.test(readFileSync(new URL(file, ROOT), "utf8")))).toEqual([]);
});
