// The scene that the page carries, unpacked, and small helpers for the document.

/** @typedef {{offset: number, base64: string}} Packed */
/** @typedef {{name: string, values: Float64Array, derived: boolean, low: number, high: number}} Column */
/** @typedef {{name: string, labels: string[] | null, values: Float64Array, law: number | null}} Colouring */
/** @typedef {{columns: number[], vertices: Float64Array[], law: number | null}} Outline */
/** @typedef {{dimension: number, birth: number, death: number | null, simplices: number[][]}} Bar */
/** @typedef {{rows: Float64Array, columns: Column[], axes: number[], outlines: Outline[], colourings: Colouring[], bars: Bar[], bars_until: number}} Scene */

/** @param {Packed} packed */
function unpack({ offset, base64 }) {
  const text = atob(base64);
  const bytes = new DataView(new ArrayBuffer(text.length));
  for (let i = 0; i < text.length; i++) bytes.setUint8(i, text.charCodeAt(i));
  return new Float64Array(text.length / 4).map((_, i) => offset + bytes.getFloat32(4 * i, true));
}

/** The least and the greatest value, gaps aside. @param {Float64Array} values */
export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

/** @param {string} json @returns {Scene} */
export function readScene(json) {
  const scene = JSON.parse(json, (_, value) => (typeof value?.base64 === "string" ? unpack(value) : value));
  for (const column of scene.columns) Object.assign(column, extent(column.values));
  return scene;
}

/**
 * The element of this id, which the page is known to have.
 * @template {Element} T @param {string} id @param {new () => T} type @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** A new element. Strings among its children stay text. @param {string} tag @param {...(Node | string)} children */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {number} value @param {number} digits */
export function short(value, digits = 3) {
  if (Number.isNaN(value)) return "missing";
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e15);
  return (isPlain ? String(rounded) : rounded.toExponential()).replace(/^-/, "−");
}

/** A value to the digits that packing keeps of it: six of its column's range. @param {number} value @param {Column} column */
export function cell(value, { low, high }) {
  const unit = 10 ** (Math.ceil(Math.log10(high - low || Math.abs(high) || 1)) - 6);
  return short(Math.round(value / unit) * unit, 15);
}

/** A colour of the style sheet, which follows the light or dark scheme. @param {string} name */
export function themed(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
