// A camera with no perspective that keeps the wall upright, and the gestures that move it.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const along = (from, direction, length) => from.map((at, axis) => at + length * direction[axis]);

class Camera {
  centre = [0, 0, 0];
  pixels = 1; // in a millimetre

  constructor(stage) {
    this.stage = stage;
    this.face(0, 0);
  }

  face(yaw, pitch) {
    this.yaw = yaw;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, pitch));
    const level = Math.cos(this.pitch);
    this.towards = [Math.sin(yaw) * level, Math.sin(this.pitch), Math.cos(yaw) * level];
    this.right = [Math.cos(yaw), 0, -Math.sin(yaw)];
    this.up = cross(this.towards, this.right);
  }

  // Points as pixels from the stage's top left corner, each with its height towards the reader.
  projectAll(points) {
    const { right, up, towards, centre, pixels } = this;
    const [middleX, middleY] = [this.stage.clientWidth / 2, this.stage.clientHeight / 2];
    const seen = new Float32Array(points.length);
    for (let i = 0; i < points.length; i += 3) {
      const from = [points[i] - centre[0], points[i + 1] - centre[1], points[i + 2] - centre[2]];
      seen[i] = middleX + pixels * dot(from, right);
      seen[i + 1] = middleY - pixels * dot(from, up);
      seen[i + 2] = dot(from, towards);
    }
    return seen;
  }

  // Fill the stage with the points that pass a test.
  fit(points, isShown) {
    const axes = [this.right, this.up, this.towards];
    const [low, high] = [Infinity, -Infinity].map((end) => [end, end, end]);
    for (let i = 0; i < points.length; i += 3) {
      for (let k = 0; k < 3 && isShown(i / 3); k++) {
        const at = dot([points[i], points[i + 1], points[i + 2]], axes[k]);
        low[k] = Math.min(low[k], at);
        high[k] = Math.max(high[k], at);
      }
    }
    this.centre = axes.reduce((sum, axis, k) => along(sum, axis, (low[k] + high[k]) / 2), [0, 0, 0]);
    const { clientWidth, clientHeight } = this.stage;
    this.pixels = 0.92 * Math.min(clientWidth / (high[0] - low[0]), clientHeight / (high[1] - low[1]));
    this.fitted = this.pixels;
  }

  turn(x, y) {
    const perPixel = 3 / Math.max(this.stage.clientWidth, 400);
    this.face(this.yaw - x * perPixel, this.pitch + y * perPixel);
  }

  pan(x, y) {
    this.centre = along(along(this.centre, this.right, -x / this.pixels), this.up, y / this.pixels);
  }

  // The place under the pixel stays where it is.
  zoom(factor, x = this.stage.clientWidth / 2, y = this.stage.clientHeight / 2) {
    const [across, down] = [x - this.stage.clientWidth / 2, y - this.stage.clientHeight / 2];
    this.pan(-across, -down);
    this.pixels = Math.max(this.fitted / 4, Math.min(this.fitted * 400, this.pixels * factor));
    this.pan(across, down);
  }
}

// One finger or the mouse turns; two fingers zoom and pan. A press that does not move is a tap.
function followGestures(stage, camera, { moved, hovered, tapped }) {
  const pressed = new Map();
  let travel = 0;
  const place = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    travel = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, place(event));
  };
  stage.onpointermove = (event) => {
    const [now, before] = [place(event), pressed.get(event.pointerId)];
    if (!before) return hovered(now);
    const [x, y] = [now[0] - before[0], now[1] - before[1]];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, now);
    travel += Math.hypot(x, y);
    if (other) {
      const apart = (finger) => Math.hypot(finger[0] - other[0], finger[1] - other[1]) || 1;
      camera.pan(x / 2, y / 2);
      camera.zoom(apart(now) / apart(before), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
    } else if (event.shiftKey || event.buttons > 1) camera.pan(x, y);
    else camera.turn(x, y);
    moved();
  };
  stage.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && travel < 6) tapped(place(event));
  };
  stage.onpointercancel = (event) => pressed.delete(event.pointerId);
  stage.onpointerleave = () => hovered(null);
  stage.oncontextmenu = (event) => event.preventDefault();
  // Until the view is clicked, the wheel scrolls the page past it.
  const onWheel = (event) => {
    if (document.activeElement !== stage && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    camera.zoom(Math.exp(-Math.max(-120, Math.min(120, pixels)) / 400), ...place(event));
    moved();
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
  stage.onkeydown = (event) => {
    const way = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] }[event.key];
    const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if ((!way && !factor) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (factor) camera.zoom(factor);
    else if (event.shiftKey) camera.pan(...way);
    else camera.turn(...way);
    moved();
  };
}
