// The pointer, the fingers and the keys on the view.

/** One key press turns or moves as far as a drag of this many pixels, and zooms by this factor. */
const KEY_PIXELS = 16;
export const ZOOM_STEP = 1.3;

/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {import("./view.js").View} view @param {(point: number) => void} read shows a point, or none for −1 */
export function listen(view, read) {
  const { canvas, camera } = view;
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  const spread = () => {
    const [first, second] = pressed.values();
    return second ? Math.hypot(first[0] - second[0], first[1] - second[1]) : 0;
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    read(view.pointAt(event.offsetX, event.offsetY));
  });
  canvas.addEventListener("pointermove", (event) => {
    const [last, before] = [pressed.get(event.pointerId), spread()];
    if (!last) return read(view.pointAt(event.offsetX, event.offsetY));
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    if (before > 0) camera.magnify(spread() / before);
    const [dx, dy] = [event.offsetX - last[0], event.offsetY - last[1]];
    camera.drag(dx / pressed.size, dy / pressed.size, event.shiftKey || pressed.size > 1);
    read(-1);
    view.redraw();
  });
  canvas.addEventListener("lostpointercapture", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && read(-1));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      camera.magnify(Math.exp(-pixels / 500), event.offsetX, event.offsetY);
      view.redraw();
    },
    { passive: false },
  );

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, key, count] = [ARROWS[event.key], event.key.toLowerCase(), camera.columns[0].values.length];
    if (arrow) camera.drag(KEY_PIXELS * arrow[0], KEY_PIXELS * arrow[1], event.shiftKey);
    else if (key === "+" || key === "=") camera.magnify(ZOOM_STEP);
    else if (key === "-") camera.magnify(1 / ZOOM_STEP);
    else if (key === "0") camera.reset();
    else if (key === "n") read((view.marked + 1) % count);
    else if (key === "p") read((Math.max(0, view.marked) + count - 1) % count);
    else if (key === "escape") read(-1);
    else return;
    event.preventDefault();
    view.redraw();
  });
}
