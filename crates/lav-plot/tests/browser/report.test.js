// Every interaction of the report, as a reader would try it.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, drawn, folder, keep, learn, picture, tinted, visit } from "./support.js";

const [RED, GREEN, BLUE] = [0, 1, 2];
const pipeRows = readFileSync(join(ROOT, "datasets/pipe.csv"), "utf8");
const pipe = learn("pipe", pipeRows);

/** Points of the unit circle. @param {number} count @param {string} header */
function ring(count, header) {
  return `${header}\n${Array.from({ length: count }, (_, i) => `${Math.cos(i)},${Math.sin(i)}\n`).join("")}`;
}
const HOSTILE = "</script><img src=x onerror=alert(1)>";
const circle = learn("circle", ring(300, `"${HOSTILE}",y`));

test("the pointer turns and zooms, and Reset undoes it", () =>
  visit(pipe.path, async (page) => {
    assert.match(await page.locator("h1 + p").innerText(), /cylinder of radius 21\.[23]/);
    const [start, box] = [await picture(page), await page.locator("#points").boundingBox()];
    assert.ok(box);
    await page.mouse.move(box.x + 20, box.y + 200);
    await page.mouse.down();
    await page.mouse.move(box.x + 90, box.y + 240);
    await page.mouse.up();
    assert.notEqual(await picture(page), start);
    const { width } = await tinted(page, BLUE, RED);
    await page.getByLabel("Zoom out").click();
    assert.ok(Math.abs((await tinted(page, BLUE, RED)).width * 1.3 - width) < 8);
    const small = await picture(page);
    await page.mouse.move(box.x + 20, box.y + 200);
    await page.mouse.wheel(0, -200);
    await page.waitForFunction((before) => document.querySelector("canvas")?.toDataURL() !== before, small);
    await page.getByText("Reset", { exact: true }).click();
    assert.equal(await picture(page), start);
  }));

test("the keyboard alone reaches the view, turns it and reads its rows", () =>
  visit(pipe.path, async (page) => {
    for (let stop = 0; stop < 5; stop++) await page.keyboard.press("Tab");
    assert.equal(await page.evaluate(() => document.activeElement?.id), "points");
    const seen = [await picture(page)];
    for (const key of ["ArrowLeft", "ArrowUp", "Shift+ArrowRight", "+", "-", "-"]) {
      await page.keyboard.press(key);
      seen.push(await picture(page));
      assert.notEqual(seen.at(-1), seen.at(-2), key);
    }
    await page.keyboard.press("0");
    assert.equal(await picture(page), seen[0]);
    for (const key of "nnp") await page.keyboard.press(key);
    assert.equal(await page.locator("#tip strong").innerText(), "row 1");
  }));

test("pointing at a point shows its row of the file", () =>
  visit(pipe.path, async (page) => {
    const { x, y } = await tinted(page, BLUE, RED);
    await page.locator("#points").hover({ position: { x, y } });
    const [row, ...cells] = (await page.locator("#tip").innerText()).split("\n");
    const values = pipeRows.split("\n")[Number(row.replace("row ", ""))].split(",").map(Number);
    assert.deepEqual(cells.slice(0, 3), [`x = ${values[0]}`, `y = ${values[1]}`, `z = ${values[2]}`]);
  }));

test("columns can be chosen, and the fit is drawn in them", () =>
  visit(pipe.path, async (page) => {
    await page.locator("#axis-2").selectOption("none");
    await page.locator("#axis-1").selectOption("z");
    const range = (/** @type {number} */ j) => {
      const values = pipeRows.trim().split("\n").slice(1).map((line) => Number(line.split(",")[j]));
      return Math.max(...values) - Math.min(...values);
    };
    const { width, height } = await tinted(page, BLUE, RED);
    assert.ok(Math.abs(width / height - range(0) / range(2)) < 0.02);
    const withFit = await picture(page);
    await page.locator("#show-fit").uncheck();
    assert.notEqual(await picture(page), withFit);
    await page.locator("#same-scale").uncheck();
    assert.ok((await tinted(page, BLUE, RED)).width > 2 * width);
  }));

test("a law shows its residuals", () =>
  visit(pipe.path, async (page) => {
    assert.equal((await tinted(page, RED, BLUE)).count, 0);
    assert.ok((await page.locator("[data-law] sup").count()) > 0);
    await page.locator("[data-law]").press("Enter");
    assert.ok((await tinted(page, RED, BLUE)).count > 100);
    // The scan was made with noise of 0.05.
    assert.match(await page.locator("#residual-caption").innerText(), /square 0\.0(4[789]|5[0-3]?) over 2000 rows/);
    await keep(page, "pipe");
    await keep(page, "pipe-whole", true);
    await page.locator("#colour").selectOption("component");
    assert.match(await page.locator("#legend").innerText(), /cylinder/);
    assert.ok(await page.locator("#residuals").isHidden());
  }));

test("a column colours the points", () =>
  visit(pipe.path, async (page) => {
    await page.locator("#colour").selectOption("z");
    const heights = pipeRows.trim().split("\n").slice(1).map((line) => Number(line.split(",")[2]));
    const ends = await page.locator("#legend span").evaluate((span) => [span.firstChild, span.lastChild].map((end) => Number(end?.textContent)));
    assert.deepEqual(ends, [Math.min(...heights), Math.max(...heights)].map((end) => Number(end.toPrecision(4))));
    assert.ok((await tinted(page, RED, BLUE)).count > 100);
  }));

test("a column of words colours the points", () => {
  const row = (/** @type {number} */ i) => {
    const [width, height] = [2 + Math.sin(i * i), 3 + Math.cos(7 * i * i)].map((side) => Number(side.toFixed(3)));
    return `${width},${height},${(width * height).toFixed(3)},${i % 3 ? "oak" : HOSTILE}\n`;
  };
  const boards = learn("boards", `width,height,area,wood\n${Array.from({ length: 150 }, (_, i) => row(i)).join("")}`);
  return visit(boards.path, async (page) => {
    assert.equal(await page.locator("#colour option:checked").textContent(), "wood");
    assert.deepEqual(await page.locator("#legend span").allTextContents(), [HOSTILE, "oak"]);
    assert.ok((await tinted(page, RED, BLUE)).count > 100 && (await tinted(page, BLUE, RED)).count > 100);
    assert.equal(await page.locator("img").count(), 0);
    await keep(page, "classes");
  });
});

test("the law of a measured table shows its residuals", () =>
  visit(learn("pendulum", readFileSync(join(ROOT, "datasets/pendulum.csv"), "utf8")).path, async (page) => {
    // 4π²/g is 4.024.
    assert.match(await page.locator("[data-law]").innerText(), /4\.02/);
    await page.locator("[data-law]").click();
    assert.match(await page.locator("#residual-caption").innerText(), /over 60 rows/);
  }));

test("a bar shows its cycle", () =>
  visit(circle.path, async (page) => {
    const [points, bar] = [await tinted(page, BLUE, RED), page.locator("#bars button").first()];
    await bar.click();
    const cycle = await tinted(page, RED, GREEN);
    assert.ok(cycle.width > 0.9 * points.width && cycle.height > 0.9 * points.height);
    await keep(page, "cycle");
    await bar.click();
    assert.equal((await tinted(page, RED, GREEN)).count, 0);
  }));

test("column names stay text", () =>
  visit(circle.path, async (page) => {
    assert.equal(await page.locator("#axis-0 option").first().textContent(), circle.found.variables[0]);
    assert.match(circle.found.variables[0], /onerror/);
    await page.locator("#points").press("n");
    assert.match(await page.locator("#tip").innerText(), /onerror/);
    assert.equal(await page.locator("img").count(), 0);
  }));

test("the laws are copied in three languages", () =>
  visit(
    pipe.path,
    async (page) => {
      for (const [language, pattern] of Object.entries({ LaTeX: /x\^\{2\}/, SymPy: /^from sympy.*x\*\*2/s, Macaulay2: /^R = QQ\[x, y, z\];\n/ })) {
        await page.getByRole("button", { name: language }).click();
        await page.getByText(`Copied as ${language}.`).waitFor();
        assert.match(await page.evaluate(() => navigator.clipboard.readText()), pattern);
      }
    },
    { permissions: ["clipboard-read"] },
  ));

test("a dark phone needs no sideways scrolling, and a tap reads a row", () =>
  visit(
    pipe.path,
    async (page) => {
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
      assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(21, 24, 28)");
      const { x, y } = await tinted(page, BLUE, RED);
      await page.locator("#points").tap({ position: { x, y } });
      assert.match(await page.locator("#tip").innerText(), /^row \d+/);
      await keep(page, "phone", true);
    },
    { viewport: { width: 360, height: 740 }, colorScheme: "dark", hasTouch: true },
  ));

test("it works in a sandboxed frame, as a notebook shows it", () => {
  const [path, report] = [join(folder, "notebook.html"), readFileSync(pipe.path, "utf8")];
  const source = report.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  writeFileSync(path, `<!DOCTYPE html><meta charset="utf-8"><iframe sandbox="allow-scripts" width="1000" height="760" srcdoc="${source}"></iframe>`);
  return visit(path, async (page) => {
    const frame = page.frameLocator("iframe");
    await frame.locator("#points").press("n");
    assert.equal(await frame.locator("#tip strong").innerText(), "row 1");
    await frame.getByRole("button", { name: "SymPy" }).click();
    await frame.getByText("Copied as SymPy.").waitFor();
  });
});

test("100,000 points are all there, and cost no element and no call of the canvas each", () =>
  visit(learn("large", ring(100_000, "x,y")).path, async (page) => {
    await page.locator("#points").press("p");
    assert.equal(await page.locator("#tip strong").innerText(), "row 100000");
    assert.ok((await page.locator("#explorer *").count()) < 300);
    await page.evaluate(() => {
      const calls = /** @type {Record<string, (...values: unknown[]) => unknown>} */ (/** @type {unknown} */ (CanvasRenderingContext2D.prototype));
      for (const name of ["arc", "fillRect", "lineTo", "putImageData"]) {
        const original = calls[name];
        calls[name] = function (...values) {
          document.body.dataset.calls = String(Number(document.body.dataset.calls ?? 0) + 1);
          return original.apply(this, values);
        };
      }
    });
    await page.keyboard.press("ArrowLeft");
    await drawn(page);
    const calls = Number(await page.locator("body").getAttribute("data-calls"));
    assert.ok(calls > 0 && calls < 1000, `${calls} calls`);
  }));
