// Joins the markup, the style, the script and the WebAssembly into one file.
// Usage: node bundle.js WASM PAGE
import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const SIZE_LIMIT = 2_000_000;
const [wasm, page] = process.argv.slice(2);
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const read = (name) => readFileSync(here(name), "utf8");

function bundle(entry) {
  return buildSync({
    entryPoints: [here(entry)],
    alias: { "vfdemu.wasm": resolve(wasm) },
    loader: { ".wasm": "base64", ".vfd": "text" },
    target: "es2022",
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles[0].text;
}

const script = bundle("src/main.ts");
const licences = [
  `vfdemu\n\n${read("../../LICENSE")}`,
  `avr8js\n\n${read("node_modules/avr8js/LICENSE")}`,
];
const parts = {
  script: `<script>${script}</script>`,
  style: `<style>${bundle("page.css")}</style>`,
  hash: createHash("sha256").update(script).digest("base64"),
  licences: licences.join("\n\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
};
const html = read("page.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
if (Buffer.byteLength(html) >= SIZE_LIMIT) throw new Error(`the page is over ${SIZE_LIMIT} bytes`);
writeFileSync(`${page}.new`, html);
renameSync(`${page}.new`, page);
