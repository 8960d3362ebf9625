// Writes reports with the `lav` binary, and opens them in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "lav-report-"));

const onPath = (process.env.PATH ?? "").split(delimiter).map((place) => join(place, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
assert.ok(executablePath, "chromium is not on PATH; set CHROMIUM");
// Each launch has a fresh profile in a temporary folder.
const browser = await chromium.launch({
  executablePath,
  headless: true,
  // Chromium refuses to run its sandbox as root.
  chromiumSandbox: process.getuid?.() !== 0,
  timeout: 0,
  args: ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs `lav learn`, and returns the report's path and the JSON. @param {string} name @param {string} csv */
export function learn(name, csv) {
  const [table, path] = ["csv", "html"].map((type) => join(folder, `${name}.${type}`));
  writeFileSync(table, csv);
  const flags = ["--report", path, "--json", "--quiet", "--max-degree", "2", "--time-limit", "1e6"];
  const json = execFileSync(process.env.LAV ?? join(ROOT, "target/debug/lav"), ["learn", table, ...flags], { maxBuffer: 1e8 });
  return { path, found: JSON.parse(json.toString()) };
}

/** Waits until what was asked for has been drawn. @param {Pick<Page, "evaluate">} page */
export const drawn = (page) => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/**
 * Runs `check` on a page, which must log no error, open no dialog and ask for nothing but itself.
 * @param {string} path @param {(page: Page) => Promise<void>} check @param {import("playwright-core").BrowserContextOptions} options
 */
export async function visit(path, check, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, offline: true, ...options });
  context.setDefaultTimeout(120_000);
  const [page, url] = [await context.newPage(), pathToFileURL(path).href];
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => dialog.dismiss().then(() => faults.push("a dialog")));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  try {
    await page.goto(url);
    await drawn(page);
    assert.deepEqual(faults, []);
    await check(page);
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
  }
}

/** The view as it is drawn now. @param {Page} page */
export async function picture(page) {
  await drawn(page);
  return page.locator("#points").evaluate((/** @type {HTMLCanvasElement} */ canvas) => canvas.toDataURL());
}

/** The places of the view's pixels in which `channel` far exceeds `other`. @param {Page} page @param {number} channel @param {number} other */
export async function tinted(page, channel, other) {
  await drawn(page);
  return page.locator("#points").evaluate(
    (/** @type {HTMLCanvasElement} */ canvas, [a, b]) => {
      const { data, width } = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).getImageData(0, 0, canvas.width, canvas.height);
      /** @type {number[][]} */
      const places = [];
      for (let i = 0; i < data.length / 4; i++) if (data[4 * i + a] > data[4 * i + b] + 70) places.push([i % width, Math.floor(i / width)]);
      const [xs, ys] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]).sort());
      const [x, y] = places[places.length >> 1] ?? [0, 0];
      return { count: places.length, x, y, width: xs[xs.length - 1] - xs[0], height: ys[ys.length - 1] - ys[0] };
    },
    [channel, other],
  );
}

/** Keeps a screenshot if LAV_SCREENSHOTS names a folder. @param {Page} page @param {string} name */
export async function keep(page, name, fullPage = false) {
  if (process.env.LAV_SCREENSHOTS) await page.screenshot({ path: join(process.env.LAV_SCREENSHOTS, `${name}.png`), fullPage });
}
