// A plain static host, as unhelpful as the site must put up with: a sub-folder, and no header but type and encoding.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative } from "node:path";
import { gzipSync } from "node:zlib";

export type Files = Map<string, Buffer>;

const FOLDER = "/some/sub-folder/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".txt": "text/plain",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

const gzipped = new WeakMap<Buffer, Buffer>();

export function readFiles(root: string): Files {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(root, path), readFileSync(path)]));
}

export async function startHost(files: Files) {
  const host = {
    url: "",
    /** Replace these to publish another version. */
    files,
    /** Each file that was sent, with its gzipped size. */
    sent: [] as { name: string; bytes: number }[],
    notFound: [] as string[],
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "", host.url).pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const content = path.startsWith(FOLDER) ? host.files.get(name) : undefined;
    if (!content) {
      host.notFound.push(path);
      return response.writeHead(404).end();
    }
    const body = gzipped.get(content) ?? gzipSync(content);
    gzipped.set(content, body);
    host.sent.push({ name, bytes: body.length });
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    return response.writeHead(200, { "Content-Type": type, "Content-Encoding": "gzip" }).end(body);
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  host.url = `http://localhost:${(server.address() as AddressInfo).port}${FOLDER}`;
  return host;
}
