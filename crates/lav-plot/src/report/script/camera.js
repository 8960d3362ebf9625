// From two or three columns to the screen, by an orthographic projection.

/** The view on opening, in radians: turned and tilted enough to show the depth. */
const START = { yaw: -0.6, pitch: 0.4 };
const ZOOM = { least: 0.2, most: 1e4 };

export class Camera {
  /** @type {import("./data.js").Column[]} */
  columns = [];
  sameScale = true;
  yaw = START.yaw;
  pitch = START.pitch;
  zoom = 1;
  /** In CSS pixels, as are `width` and `height`. */
  pan = [0, 0];
  width = 1;
  height = 1;

  get isFlat() {
    return this.columns.length < 3;
  }

  reset() {
    Object.assign(this, START, { zoom: 1, pan: [0, 0] });
  }

  /** Turns by a drag of so many pixels, or moves if the view is flat. @param {number} dx @param {number} dy @param {boolean} move */
  drag(dx, dy, move) {
    if (move || this.isFlat) this.pan = [this.pan[0] + dx, this.pan[1] + dy];
    else [this.yaw, this.pitch] = [this.yaw + dx / 120, this.pitch + dy / 120];
  }

  /** Zooms about a place on the screen. @param {number} factor */
  magnify(factor, x = this.width / 2, y = this.height / 2) {
    const zoom = Math.min(ZOOM.most, Math.max(ZOOM.least, this.zoom * factor));
    const fixed = [x - this.width / 2, y - this.height / 2];
    this.pan = this.pan.map((pan, a) => fixed[a] + ((pan - fixed[a]) * zoom) / this.zoom);
    this.zoom = zoom;
  }

  /** Screen x, screen y and nearness (from −1 to 1) of each point. @param {ArrayLike<number>[]} coordinates one list for each axis */
  project(coordinates) {
    const ranges = this.columns.map(({ low, high }) => high - low || 1);
    const units = ranges.map((range) => (this.sameScale ? Math.max(...ranges) : range));
    const sides = ranges.map((range, a) => range / units[a]);
    const diagonal = Math.hypot(...sides);
    // A flat view leaves room for its labels; a solid one must fit however it is turned.
    const fit = this.isFlat
      ? Math.min((this.width - 110) / sides[0], (this.height - 80) / sides[1])
      : Math.min(this.width - 24, this.height) / diagonal;
    const [yaw, pitch] = this.isFlat ? [0, 0] : [this.yaw, this.pitch];
    const [sy, cy, sp, cp] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
    const turn = [[cy, sp * sy, -cp * sy], [0, cp, sp], [sy, -sp * cy, cp * cy]];
    const scales = [fit * this.zoom, -fit * this.zoom, 2 / diagonal];
    const origin = [this.width / 2 + this.pan[0], this.height / 2 + this.pan[1], 0];
    return origin.map((start, s) => {
      const screen = new Float32Array(coordinates[0].length).fill(start);
      this.columns.forEach(({ low, high }, a) => {
        const [values, middle, weight] = [coordinates[a], (low + high) / 2, (turn[a][s] * scales[s]) / units[a]];
        for (let i = 0; i < screen.length; i++) screen[i] += weight * (values[i] - middle);
      });
      return screen;
    });
  }
}
