// The colour of each point, and the legend that explains it.

import { element, short, themed } from "./data.js";

/** Okabe and Ito's palette, which readers with a colour deficiency can tell apart. */
const CLASSES = ["#2b8cc9", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#b8ad1e", "#8c6bd6"];
/** From negative to positive residuals. The middle is a grey that shows on white and on black. */
const RAMP = ["#1668d6", "#a3a3a3", "#e0401a"];
/** The ramp ends at this quantile of the sizes, so that a few outliers do not use it up. */
const RAMP_QUANTILE = 0.98;
const MOST_LABELS = 12;

/** @param {string} hex */
export function channels(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @param {Float64Array} residuals */
export function rampEnd(residuals) {
  const sizes = residuals.filter(Number.isFinite).map(Math.abs).sort();
  return sizes[Math.floor(RAMP_QUANTILE * (sizes.length - 1))] || sizes.at(-1) || 1;
}

/** Red, green and blue for each point. @param {import("./data.js").Colouring | undefined} colouring @param {number} count */
export function paint(colouring, count) {
  const rgb = new Uint8Array(3 * count);
  const [classes, ramp, missing] = [CLASSES.map(channels), RAMP.map(channels), channels(themed("faint"))];
  const end = colouring && !colouring.labels ? rampEnd(colouring.values) : 1;
  for (let i = 0; i < count; i++) {
    const value = colouring ? colouring.values[i] : 0;
    if (Number.isNaN(value)) rgb.set(missing, 3 * i);
    else if (!colouring || colouring.labels) rgb.set(classes[value % classes.length], 3 * i);
    else {
      const [share, far] = [Math.min(1, Math.abs(value) / end), ramp[value < 0 ? 0 : 2]];
      for (let c = 0; c < 3; c++) rgb[3 * i + c] = ramp[1][c] + share * (far[c] - ramp[1][c]);
    }
  }
  return rgb;
}

/** @param {string} background @param {string} kind */
function swatch(background, kind) {
  const made = element("i");
  made.className = kind;
  made.style.background = background;
  return made;
}

/** @param {import("./data.js").Colouring | undefined} colouring */
export function legend(colouring) {
  if (!colouring) return [];
  const { labels, values } = colouring;
  const entries = (labels ?? []).slice(0, MOST_LABELS).map((label, i) => element("span", swatch(CLASSES[i % CLASSES.length], "dot"), label));
  if (!labels) {
    const end = rampEnd(values);
    entries.push(element("span", short(-end, 2), swatch(`linear-gradient(to right, ${RAMP})`, "ramp"), short(end, 2)));
  } else if (labels.length > MOST_LABELS) {
    entries.push(element("span", `and ${labels.length - MOST_LABELS} more`));
  }
  if (values.some(Number.isNaN)) entries.push(element("span", swatch(themed("faint"), "dot"), "none"));
  return entries;
}
