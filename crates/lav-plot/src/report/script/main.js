// Joins the controls of the page to the view.

import { Camera } from "./camera.js";
import { byColumn, legend, paint } from "./colours.js";
import { byId, cell, element, readScene, short } from "./data.js";
import { ZOOM_STEP, listen } from "./gestures.js";
import { enableCopying, showBars, showResiduals } from "./panels.js";
import { View } from "./view.js";

/** Columns whose ranges differ by more than this factor are taken to be in different units. */
const LOPSIDED = 10;
/** A row is shown with at most this many of its columns, those on the axes first. */
const COLUMNS_READ = 12;

const scene = readScene(byId("scene", HTMLScriptElement).text);
const colourings = [...scene.colourings, ...scene.columns.filter((column) => !column.derived).map(byColumn)];
byId("explorer", HTMLElement).classList.add("live");
const camera = new Camera();
const view = new View(byId("points", HTMLCanvasElement), camera);
const axisMenus = [0, 1, 2].map((axis) => byId(`axis-${axis}`, HTMLSelectElement));
const colourMenu = byId("colour", HTMLSelectElement);
const [sameScale, showFit] = ["same-scale", "show-fit"].map((id) => byId(id, HTMLInputElement));
const lawButtons = [...document.querySelectorAll("button[data-law]")];

/** @returns {import("./data.js").Colouring | undefined} */
const chosenColouring = () => colourings[Number(colourMenu.value)];

function chooseAxes() {
  const axes = axisMenus.map((menu) => Number(menu.value)).filter((j) => j >= 0);
  camera.columns = axes.map((j) => scene.columns[j]);
  const ranges = camera.columns.map(({ low, high }) => high - low);
  // The narrowest of three is left out: a plane is flat in any units.
  const [widest, next] = ranges.sort((a, b) => b - a);
  camera.sameScale = sameScale.checked = widest <= LOPSIDED * next;
  const outline = scene.outlines.find(({ columns }) => axes.every((j) => columns.includes(j)));
  view.fit = outline ? axes.map((j) => outline.vertices[outline.columns.indexOf(j)]) : [];
  showFit.disabled = !outline;
  view.redraw();
}

/** @param {number[]} columns */
function showColumns(columns) {
  axisMenus.forEach((menu, axis) => (menu.value = String(columns[axis] ?? (axis === 2 ? -1 : 0))));
  chooseAxes();
}

function chooseColouring() {
  const colouring = chosenColouring();
  view.colours = paint(colouring, scene.rows.length);
  byId("legend", HTMLElement).replaceChildren(...legend(colouring));
  for (const button of lawButtons) button.ariaPressed = String(button.getAttribute("data-law") === String(colouring?.law));
  showResiduals(colouring);
  view.redraw();
}

/** @param {number} point */
function readPoint(point) {
  if (point === view.marked) return;
  view.marked = point;
  view.redraw();
  const tip = byId("tip", HTMLElement);
  if (point < 0) return tip.replaceChildren();
  const columns = [...new Set([...camera.columns, ...scene.columns])].filter((column) => !column.derived);
  const lines = columns.slice(0, COLUMNS_READ).map((column) => `${column.name} = ${cell(column.values[point], column)}`);
  if (columns.length > COLUMNS_READ) lines.push("…");
  const colouring = chosenColouring();
  if (colouring && scene.colourings.includes(colouring)) {
    const value = colouring.values[point];
    lines.push(`${colouring.name}: ${colouring.labels?.[value] ?? short(value)}`);
  }
  tip.replaceChildren(element("strong", `row ${scene.rows[point]}`), ...lines.map((line) => element("div", line)));
}

axisMenus.forEach((menu, axis) => {
  if (axis === 2) menu.add(new Option("none", "-1"));
  scene.columns.forEach((column, j) => menu.add(new Option(column.name, String(j))));
  menu.addEventListener("change", chooseAxes);
});
colourings.forEach(({ name }, i) => colourMenu.add(new Option(name, String(i))));
colourMenu.add(new Option("none", "-1"));
if (!scene.colourings.length) colourMenu.value = "-1";
colourMenu.addEventListener("change", chooseColouring);
for (const button of lawButtons) {
  const place = scene.colourings.findIndex(({ law }) => String(law) === button.getAttribute("data-law"));
  button.toggleAttribute("disabled", place < 0);
  const own = scene.outlines.find(({ law }) => String(law) === button.getAttribute("data-law"));
  button.addEventListener("click", () => {
    if (own) showColumns(own.columns);
    colourMenu.value = String(place);
    chooseColouring();
  });
}

/** @type {Record<string, () => void>} */
const actions = {
  "zoom-in": () => camera.magnify(ZOOM_STEP),
  "zoom-out": () => camera.magnify(1 / ZOOM_STEP),
  reset: () => camera.reset(),
  "same-scale": () => (camera.sameScale = sameScale.checked),
  "show-fit": () => (view.showFit = showFit.checked),
};
for (const [id, act] of Object.entries(actions)) {
  byId(id, HTMLElement).addEventListener("click", () => {
    act();
    view.redraw();
  });
}
listen(view, readPoint);
showBars(scene, (simplices) => {
  view.cycle = simplices;
  view.redraw();
});
enableCopying();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", chooseColouring);
new ResizeObserver(() => view.redraw()).observe(view.canvas);
showColumns(scene.axes.length ? scene.axes : [...scene.columns.keys()]);
chooseColouring();
