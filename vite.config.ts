import { execFileSync } from "node:child_process";
import { defineConfig, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { manual } from "./scripts/lib/manual.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** The policy goes in the page itself, since a static host sets no headers. */
const contentSecurityPolicy: Plugin = {
  name: "content-security-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`),
};

/** They are a part of the build, and so of the offline copy. */
const licences: Plugin = {
  name: "licences",
  apply: (_, { mode }) => mode !== "quick",
  generateBundle() {
    const source = execFileSync(process.execPath, ["scripts/lib/licences.mjs"], { maxBuffer: 1 << 26 });
    this.emitFile({ type: "asset", fileName: "licences.txt", source });
  },
};

export default defineConfig(({ mode }) => ({
  root: "www",
  // Relative addresses let the site live in any folder.
  base: "./",
  build: {
    target: "es2022",
    minify: mode !== "quick",
    reportCompressedSize: false,
    // The policy allows no data: address.
    assetsInlineLimit: 0,
  },
  worker: { format: "es" },
  preview: { port: Number(process.env.PORT ?? 8080), strictPort: process.env.PORT !== undefined },
  plugins: [
    contentSecurityPolicy,
    manual,
    licences,
    VitePWA({
      disable: mode === "quick",
      injectRegister: false,
      // A new version waits until the reader accepts it: an open page keeps the files that it started with.
      registerType: "prompt",
      workbox: {
        globPatterns: ["**/*.{html,js,css,wasm,woff2,svg,png,txt}"],
        maximumFileSizeToCacheInBytes: 16 << 20,
        clientsClaim: true,
        inlineWorkboxRuntime: true,
        navigateFallback: null,
        // A tab that stays on an earlier version finds its files here: see shell/offline.ts.
        runtimeCaching: [
          { urlPattern: /\/assets\//, handler: "CacheFirst", options: { cacheName: "pagerlab-earlier" } },
        ],
        // Chat programs add parameters to the links that they pass on.
        ignoreURLParametersMatching: [/./],
      },
      manifest: {
        name: "PagerLab",
        short_name: "PagerLab",
        description: "See, send and receive the pager protocols POCSAG and FLEX.",
        display: "standalone",
        background_color: "#f5f2ea",
        theme_color: "#1b1f24",
        icons: [
          { src: "icon.svg", sizes: "any", type: "image/svg+xml" },
          { src: "icon-192.png", sizes: "192x192", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png", purpose: "maskable" },
        ],
      },
    }),
  ],
}));
