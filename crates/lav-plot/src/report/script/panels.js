// What stands beside the view: the residuals of a law, the barcode, and the copy buttons.

import { paint, rampEnd } from "./colours.js";
import { byId, element, short, themed } from "./data.js";

/** The residual plot reaches this multiple of the end of the colour ramp. */
const HEADROOM = 1.6;
const BINS = 31;
/** What the classes of each dimension are. */
const HOLES = ["piece", "loop", "void"];

/** Residuals in the order of the rows, with their histogram at the side. @param {import("./data.js").Colouring | undefined} colouring */
export function showResiduals(colouring) {
  const figure = byId("residuals", HTMLElement);
  figure.hidden = !colouring || colouring.law === null;
  if (!colouring || figure.hidden) return;
  const { values } = colouring;
  const canvas = byId("residual-plot", HTMLCanvasElement);
  const [width, height] = [2 * canvas.clientWidth, 2 * canvas.clientHeight];
  Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const [end, rgb, wide] = [HEADROOM * rampEnd(values), paint(colouring, values.length), 0.8 * width];
  const [counts, size] = [Array(BINS).fill(0), values.length > 3000 ? 2 : 5];
  const image = new ImageData(width || 1, height || 1);
  let [squares, present, beyond] = [0, 0, 0];
  values.forEach((value, i) => {
    if (!Number.isFinite(value)) return;
    squares += value * value;
    present += 1;
    if (Math.abs(value) >= end) beyond += 1;
    const place = Math.min(0.9999, Math.max(0, 0.5 - value / end / 2));
    counts[Math.floor(place * BINS)] += 1;
    const corner = Math.floor(place * (height - size)) * width + Math.floor((i / values.length) * (wide - 2 * size));
    for (let k = 0; k < size * size; k++) {
      const at = 4 * (corner + Math.floor(k / size) * width + (k % size));
      for (let c = 0; c < 4; c++) image.data[at + c] = c < 3 ? rgb[3 * i + c] : 255;
    }
  });
  context.putImageData(image, 0, 0);
  context.fillStyle = themed("muted");
  const most = Math.max(...counts);
  counts.forEach((count, bin) => context.fillRect(wide, (bin * height) / BINS, ((width - wide) * count) / most, height / BINS - 1));
  context.fillRect(0, height / 2, wide, 1);
  context.font = "22px system-ui, sans-serif";
  context.fillText(short(end, 2), 4, 22);
  context.fillText(short(-end, 2), 4, height - 6);
  const clipped = beyond ? ` ${beyond} beyond the plot are drawn at its edge.` : "";
  byId("residual-caption", HTMLElement).textContent =
    `The ${colouring.name}, row by row: root mean square ${short(Math.sqrt(squares / present), 2)} over ${present} rows.${clipped}`;
}

/** One button for each bar. @param {import("./data.js").Scene} scene @param {(simplices: number[][]) => void} choose */
export function showBars({ bars, bars_until }, choose) {
  byId("holes", HTMLElement).hidden = !bars.length;
  const end = 1.05 * Math.max(bars_until, ...bars.map((bar) => bar.death ?? 1.5 * bar.birth));
  const buttons = bars.map(({ dimension, birth, death, simplices }) => {
    const [name, bar] = [HOLES[dimension] ?? `${dimension}-cycle`, element("i")];
    Object.assign(bar.style, { marginLeft: `${(100 * birth) / end}%`, width: `${(100 * ((death ?? end) - birth)) / end}%` });
    const range = death === null ? `from ${short(birth, 2)}` : `${short(birth, 2)} to ${short(death, 2)}`;
    const button = element("button", element("span", name), element("span", bar), element("span", range));
    button.ariaPressed = "false";
    button.addEventListener("click", () => {
      const isChosen = button.ariaPressed === "false";
      for (const other of buttons) other.ariaPressed = String(isChosen && other === button);
      choose(isChosen ? simplices : []);
    });
    return button;
  });
  byId("bars", HTMLElement).append(...buttons);
}

/** @param {string} text */
async function copy(text) {
  // A frame in a notebook may not use the clipboard's interface, but it may copy a selection.
  const [field, focused] = [document.createElement("textarea"), document.activeElement];
  field.value = text;
  document.body.append(field);
  field.select();
  const isCopied = document.execCommand("copy");
  field.remove();
  if (focused instanceof HTMLElement) focused.focus();
  if (!isCopied) await navigator.clipboard.writeText(text);
}

export function enableCopying() {
  for (const button of document.querySelectorAll("button[data-copy]")) {
    const say = (/** @type {string} */ text) => () => (byId("copied", HTMLElement).textContent = text);
    button.addEventListener("click", () =>
      copy(button.getAttribute("data-copy") ?? "").then(say(`Copied as ${button.textContent}.`), say("The browser refused to copy.")),
    );
  }
}
