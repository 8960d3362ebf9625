// Drawing. Points go straight into a pixel buffer with a depth test, which costs a few writes for
// each, needs no graphics card, and leaves a map from pixels to points for the pointer.

import { channels } from "./colours.js";
import { cell, short, themed } from "./data.js";

/** The share of the background in the colour of the farthest point. */
const HAZE = 0.55;
/** The pointer finds a point within this many CSS pixels. */
const REACH = 10;
const LABEL_LETTERS = 28;

export class View {
  /** @type {Uint8Array} */
  colours = new Uint8Array(0);
  /** The vertices of the fitted lines along each axis, if there are any. @type {Float64Array[]} */
  fit = [];
  showFit = true;
  /** @type {number[][]} */
  cycle = [];
  /** The point that is being read, or −1. */
  marked = -1;
  /** @type {Float32Array[]} */
  screen = [];
  ratio = 1;
  image = new ImageData(1, 1);
  owners = new Int32Array(1);
  depths = new Float32Array(1);
  isQueued = false;

  /** @param {HTMLCanvasElement} canvas @param {import("./camera.js").Camera} camera */
  constructor(canvas, camera) {
    this.canvas = canvas;
    this.camera = camera;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /** Draws once in the next frame, however often it is asked. */
  redraw() {
    if (this.isQueued) return;
    this.isQueued = true;
    requestAnimationFrame(() => {
      this.isQueued = false;
      this.resize();
      this.drawPoints();
      this.context.setTransform(this.ratio, 0, 0, this.ratio, 0, 0);
      this.drawBox();
      if (this.showFit && this.fit.length) this.drawFit();
      this.drawMarks();
    });
  }

  resize() {
    const { canvas, camera } = this;
    this.ratio = Math.min(2, devicePixelRatio);
    [camera.width, camera.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [camera.width, camera.height].map((side) => Math.max(1, Math.round(side * this.ratio)));
    if (width === this.image.width && height === this.image.height) return;
    Object.assign(canvas, { width, height });
    this.image = new ImageData(width, height);
    this.owners = new Int32Array(width * height);
    this.depths = new Float32Array(width * height);
  }

  drawPoints() {
    const { colours, owners, depths, ratio } = this;
    const { width, height, data } = this.image;
    this.screen = this.camera.project(this.camera.columns.map((column) => column.values));
    const [xs, ys, nearness] = this.screen;
    const radius = ratio * Math.min(3.5, Math.max(0.7, 70 / Math.sqrt(xs.length)) * this.camera.zoom ** 0.3);
    const edge = Math.floor(radius);
    const disc = [];
    for (let dy = -edge; dy <= edge; dy++) {
      for (let dx = -edge; dx <= edge; dx++) if (Math.hypot(dx, dy) <= radius) disc.push(dy * width + dx);
    }
    const [red, green, blue] = channels(themed("page"));
    const pixels = new Uint32Array(data.buffer).fill(0xff000000 | (blue << 16) | (green << 8) | red);
    owners.fill(-1);
    depths.fill(-Infinity);
    const fade = this.cycle.length ? 0.6 : 0;
    const haze = this.camera.isFlat ? 0 : HAZE / 2;
    for (let i = 0; i < xs.length; i++) {
      const x = Math.round(xs[i] * ratio);
      const y = Math.round(ys[i] * ratio);
      if (!(x >= edge && x < width - edge && y >= edge && y < height - edge)) continue;
      const keep = (1 - fade) * (1 - haze * (1 - nearness[i]));
      const pixel =
        0xff000000 |
        ((blue + keep * (colours[3 * i + 2] - blue)) << 16) |
        ((green + keep * (colours[3 * i + 1] - green)) << 8) |
        (red + keep * (colours[3 * i] - red));
      for (const offset of disc) {
        const at = y * width + x + offset;
        if (nearness[i] < depths[at]) continue;
        depths[at] = nearness[i];
        owners[at] = i;
        pixels[at] = pixel;
      }
    }
    this.context.putImageData(this.image, 0, 0);
  }

  /** The bounding box, with the name and the range of each column along one edge. */
  drawBox() {
    const { context, camera } = this;
    const corners = [...Array(2 ** camera.columns.length).keys()];
    const [xs, ys] = camera.project(camera.columns.map(({ low, high }, a) => corners.map((c) => ((c >> a) & 1 ? high : low))));
    const centre = [xs, ys].map((values) => (values[0] + values[corners.length - 1]) / 2);
    Object.assign(context, { strokeStyle: themed("faint"), fillStyle: themed("muted"), lineWidth: 0.5, textAlign: "center", textBaseline: "middle" });
    camera.columns.forEach((column, a) => {
      const edges = corners.filter((c) => !((c >> a) & 1)).map((c) => [c, c | (1 << a)]);
      context.beginPath();
      for (const [from, to] of edges) {
        context.moveTo(xs[from], ys[from]);
        context.lineTo(xs[to], ys[to]);
      }
      context.stroke();
      // The labels go outside the edge that lies lowest, or furthest left if it is steep.
      const [dx, dy] = [xs[1 << a] - xs[0], ys[1 << a] - ys[0]];
      const length = Math.hypot(dx, dy) || 1;
      const sign = Math.abs(dx) > 0.3 * Math.abs(dy) ? Math.sign(dx) : Math.sign(dy);
      const out = [(-dy * sign) / length, (dx * sign) / length];
      const beyond = (/** @type {number[]} */ [c]) => (xs[c] - centre[0]) * out[0] + (ys[c] - centre[1]) * out[1];
      const [from] = edges.reduce((best, edge) => (beyond(edge) > beyond(best) ? edge : best));
      const name = column.name.length > LABEL_LETTERS ? `${column.name.slice(0, LABEL_LETTERS)}…` : column.name;
      const digits = 3 + Math.max(0, Math.floor(Math.log10(Math.abs(column.high) / (column.high - column.low) || 1)));
      const ends = [column.low, column.high].map((end) => (digits < 15 ? short(end, digits) : cell(end, column)));
      [ends[0], name, ends[1]].forEach((text, place) => {
        if (place !== 1 && length < 130) return;
        context.font = `${place === 1 ? "600 13px" : "11px"} system-ui, sans-serif`;
        const [half, along] = [context.measureText(text).width / 2, 0.5 + (camera.isFlat ? 0.5 : 0.44) * (place - 1)];
        const x = xs[from] + along * dx + out[0] * (half + 8);
        const kept = camera.zoom > 1 ? x : Math.min(camera.width - half, Math.max(half, x));
        context.fillText(text, kept, ys[from] + along * dy + out[1] * 14);
      });
    });
  }

  /** The fitted curve or surface, fainter on its far side. */
  drawFit() {
    const { context, camera } = this;
    const [xs, ys, nearness] = camera.project(this.fit);
    for (const isNear of [false, true]) {
      context.beginPath();
      for (let i = 1; i < xs.length; i++) {
        if (Number.isNaN(xs[i - 1] + xs[i]) || nearness[i] >= 0 !== isNear) continue;
        context.moveTo(xs[i - 1], ys[i - 1]);
        context.lineTo(xs[i], ys[i]);
      }
      Object.assign(context, { strokeStyle: themed("ink"), lineWidth: camera.isFlat ? 1.2 : 0.8, globalAlpha: isNear ? 0.7 : 0.25 });
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  /** The chosen cycle, and a ring round the point that is being read. */
  drawMarks() {
    const { context } = this;
    const [xs, ys] = this.screen;
    Object.assign(context, { strokeStyle: themed("accent"), lineWidth: this.cycle[0]?.length > 2 ? 0.8 : 2.5, lineJoin: "round" });
    context.beginPath();
    for (const simplex of this.cycle) {
      simplex.forEach((from, place) => {
        for (const to of simplex.slice(place + 1)) {
          context.moveTo(xs[from], ys[from]);
          context.lineTo(xs[to], ys[to]);
        }
      });
    }
    context.stroke();
    if (this.marked < 0) return;
    Object.assign(context, { strokeStyle: themed("ink"), lineWidth: 2 });
    context.beginPath();
    context.arc(xs[this.marked], ys[this.marked], 7, 0, 2 * Math.PI);
    context.stroke();
  }

  /** The visible point nearest to a place on the screen, or −1. @param {number} x @param {number} y */
  pointAt(x, y) {
    const { width, height } = this.image;
    const [px, py, reach] = [x, y, REACH].map((length) => Math.round(length * this.ratio));
    let [found, least] = [-1, reach];
    for (let row = Math.max(0, py - reach); row <= Math.min(height - 1, py + reach); row++) {
      for (let column = Math.max(0, px - reach); column <= Math.min(width - 1, px + reach); column++) {
        const [owner, distance] = [this.owners[row * width + column], Math.hypot(row - py, column - px)];
        if (owner >= 0 && distance < least) [found, least] = [owner, distance];
      }
    }
    return found;
  }
}
