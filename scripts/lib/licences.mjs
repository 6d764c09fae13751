// Prints the licences of all that the page carries. With --rust, those in the WebAssembly module alone.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const run = (program, line) => execFileSync(program, line.split(" "), { encoding: "utf8", maxBuffer: 1 << 26 });
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function crates() {
  const target = "wasm32-unknown-unknown";
  const tree = run("cargo", `tree -p pagerlab-wasm --target ${target} -e normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  return JSON.parse(run("cargo", `metadata --format-version 1 --filter-platform ${target}`))
    .packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

function npmPackages() {
  // The service worker's runtime is the one part of a development package that is shipped.
  const shipped = ([path, { dev }]) => path !== "" && (!dev || path === "node_modules/workbox-core");
  return Object.entries(readJson("package-lock.json").packages)
    .filter(shipped)
    .map(([folder]) => ({ ...readJson(join(folder, "package.json")), folder }));
}

const usersOfText = new Map();
for (const { name, version, license, folder } of [
  ...crates(),
  ...(process.argv.includes("--rust") ? [] : npmPackages()),
]) {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  for (const text of texts.length > 0 ? texts : ["These packages name their licence but carry no copy of it."]) {
    usersOfText.set(text, [...(usersOfText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
}

console.log("PagerLab is licensed under MIT OR Apache-2.0. It carries the software below, unchanged.");
console.log("The source of each is the crate or npm package of that name and version.");
for (const [text, users] of usersOfText) console.log(`\n${"=".repeat(80)}\n${users.join("\n")}\n\n${text}`);
