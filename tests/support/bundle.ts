import { fileURLToPath } from "node:url";
import { build, type Rolldown } from "vite";

const bundles = new Map<string, Promise<string>>();

async function bundled(entry: string) {
  const [result] = (await build({
    configFile: false,
    logLevel: "silent",
    build: { write: false, minify: false, target: "es2023", lib: { entry, formats: ["iife"], name: "simulation" } },
  })) as Rolldown.RolldownOutput[];
  return result?.output[0].code ?? "";
}

/** A module as one script for the browser, which leaves its exports in the variable `simulation`. */
export function bundle(module: URL): Promise<string> {
  const code = bundles.get(module.href) ?? bundled(fileURLToPath(module));
  bundles.set(module.href, code);
  return code;
}
