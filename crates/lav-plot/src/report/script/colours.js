// The colour of each point, and the legend that explains it.

import { cell, element, extent, short, themed } from "./data.js";

/** Okabe and Ito's palette, which readers with a colour deficiency can tell apart. */
const CLASSES = ["#2b8cc9", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#b8ad1e", "#8c6bd6"];
/** From negative to positive residuals. The middle is a grey that shows on white and on black. */
const RAMP = ["#1668d6", "#a3a3a3", "#e0401a"];
/** From the low to the high values of a column. */
const SCALE = ["#5b5bd6", "#12a58b", "#e6a700"];
/** The ramp ends at this quantile of the sizes, so that a few outliers do not use it up. */
const RAMP_QUANTILE = 0.98;
const MOST_LABELS = 12;

/** A column as a colouring: by class if it has few values. @param {import("./data.js").Column} column @returns {import("./data.js").Colouring} */
export function byColumn(column) {
  const { name, values } = column;
  const seen = new Set();
  for (const value of values) {
    if (!Number.isNaN(value)) seen.add(value);
    if (seen.size > CLASSES.length) return { name, labels: null, values, law: null };
  }
  const levels = [...seen].sort((a, b) => a - b);
  const places = values.map((value) => (Number.isNaN(value) ? NaN : levels.indexOf(value)));
  return { name, labels: levels.map((level) => cell(level, column)), values: places, law: null };
}

/** @param {string} hex */
export function channels(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @param {Float64Array} residuals */
export function rampEnd(residuals) {
  const sizes = residuals.filter(Number.isFinite).map(Math.abs).sort();
  return sizes[Math.floor(RAMP_QUANTILE * (sizes.length - 1))] || sizes.at(-1) || 1;
}

/** The colours of a scale of numbers, and the values at its ends. @param {import("./data.js").Colouring} colouring */
function scale({ law, values }) {
  if (law === null) return { stops: SCALE, ...extent(values) };
  const end = rampEnd(values);
  return { stops: RAMP, low: -end, high: end };
}

/** Red, green and blue for each point. @param {import("./data.js").Colouring | undefined} colouring @param {number} count */
export function paint(colouring, count) {
  const rgb = new Uint8Array(3 * count);
  const { stops, low, high } = colouring && !colouring.labels ? scale(colouring) : { stops: CLASSES, low: 0, high: 0 };
  const [palette, missing] = [stops.map(channels), channels(themed("faint"))];
  for (let i = 0; i < count; i++) {
    const value = colouring ? colouring.values[i] : 0;
    if (Number.isNaN(value)) rgb.set(missing, 3 * i);
    else if (stops === CLASSES) rgb.set(palette[value % palette.length], 3 * i);
    else {
      const side = (2 * (value - low)) / (high - low) - 1;
      const [share, far] = [Math.min(1, Math.abs(side)), palette[side < 0 ? 0 : 2]];
      for (let c = 0; c < 3; c++) rgb[3 * i + c] = palette[1][c] + share * (far[c] - palette[1][c]);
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
    const { stops, low, high } = scale(colouring);
    const digits = colouring.law === null ? 4 : 2;
    entries.push(element("span", short(low, digits), swatch(`linear-gradient(to right, ${stops})`, "ramp"), short(high, digits)));
  } else if (labels.length > MOST_LABELS) {
    entries.push(element("span", `and ${labels.length - MOST_LABELS} more`));
  }
  if (values.some(Number.isNaN)) entries.push(element("span", swatch(themed("faint"), "dot"), "none"));
  return entries;
}
