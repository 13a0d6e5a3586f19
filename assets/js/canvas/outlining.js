// The tool that draws one outline, corner by corner.

import { el } from "../dom.js";
import { setUi } from "../state.js";
import { currentUi, element, watchWork } from "../scenario/work.js";
import { cy, metresToScreen, pointOf, screenToMetres } from "./view.js";

/** @typedef {{ x: number, y: number }} Point */

// A click this near the first or the last corner, in pixels, closes the outline.
const CLOSING = 12;

const sketch = el("canvas", { className: "sketch", hidden: true });
element("overlay").append(sketch);

/** @type {Point[]} In metres. */
let corners = [];
/** @type {Point | null} */
let pointer = null;
/** @type {((corners: Point[] | null) => void) | null} */
let finish = null;

const drawing = () => currentUi().tool === "outline";

function paint() {
  sketch.hidden = !drawing();
  if (sketch.hidden) return;
  Object.assign(sketch, { width: cy.width(), height: cy.height() });
  const context = sketch.getContext("2d");
  const points = corners.map(metresToScreen);
  Object.assign(context, { strokeStyle: "#6b3fc4", fillStyle: "#6b3fc422", lineWidth: 2 });
  for (const { x, y } of [...points, ...(pointer ? [pointer] : [])]) context.lineTo(x, y);
  context.fill();
  context.stroke();
  for (const { x, y } of points) context.strokeRect(x - 3, y - 3, 6, 6);
}

/** @param {Point[] | null} found */
function end(found) {
  const tell = finish;
  [finish, corners, pointer] = [null, [], null];
  if (drawing()) setUi({ tool: "select" });
  // After the last click, which would otherwise land in whatever opens next.
  setTimeout(() => tell?.(found));
}

/** @returns {Promise<Point[] | null>} The corners in metres, or null if the user gave up. */
export function drawOutline() {
  setUi({ tool: "outline" });
  element("stage").focus({ preventScroll: true });
  return new Promise((resolve) => (finish = resolve));
}

cy.on("tap", (/** @type {{ renderedPosition: Point }} */ { renderedPosition: point }) => {
  if (!drawing()) return;
  const closes = [...corners.slice(0, 1), ...corners.slice(-1)]
    .map(metresToScreen)
    .some(({ x, y }) => Math.hypot(x - point.x, y - point.y) < CLOSING);
  if (!closes) corners.push(screenToMetres(point));
  else if (corners.length > 2) end(corners);
  paint();
});
cy.on("viewport refit", paint);

addEventListener("pointermove", (event) => {
  if (!drawing()) return;
  pointer = pointOf(event);
  paint();
});

document.addEventListener(
  "keydown",
  (event) => {
    if (!drawing() || !["Enter", "Backspace"].includes(event.key)) return;
    event.preventDefault();
    if (event.key === "Backspace") corners.pop();
    else if (corners.length > 2) end(corners);
    paint();
  },
  true,
);

watchWork(
  (work, ui) => [ui.tool],
  () => {
    if (!drawing() && finish) end(null);
    paint();
  },
);
