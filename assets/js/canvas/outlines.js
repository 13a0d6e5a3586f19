// The patches' outlines, under the network and in its colours.

import { el, settings } from "../dom.js";
import { currentWork, element } from "../work.js";
import { cy, metresPerPixel } from "./view.js";

const { colours } = settings;
const FILL_OPACITY = 0.45;

const canvas = el("canvas", { id: "outlines" });
element("network").before(canvas);

/** @typedef {{ id: string, outline?: [number, number][][] }} Patch */
/** @typedef {{ path: Path2D, fill: string, edge: string, selected: boolean }} Drawn */

/** @type {WeakMap<object, Path2D>} */
const inMetres = new WeakMap();

/** @param {[number, number][][]} rings */
function pathOf(rings) {
  const path = inMetres.get(rings) ?? new Path2D();
  if (inMetres.has(rings)) return path;
  for (const ring of rings) {
    path.moveTo(...ring[0]);
    for (const point of ring) path.lineTo(...point);
    path.closePath();
  }
  inMetres.set(rings, path);
  return path;
}

/**
 * Each outline as it lies on the stage now. It goes by the node, and so follows a drag.
 * @returns {Drawn[]}
 */
export function outlinesInView() {
  const scale = 1 / metresPerPixel();
  /** @type {Patch[]} */
  const patches = currentWork()?.scenario.patches ?? [];
  return patches.flatMap(({ id, outline }) => {
    const node = outline && cy.getElementById(id);
    if (!outline || node.empty()) return [];
    const [{ x, y }, path] = [node.renderedPosition(), new Path2D()];
    path.addPath(pathOf(outline), { a: scale, d: -scale, e: x, f: y });
    const role = ["forbidden", "release", "trapped"].find((name) => node.hasClass(name));
    const edge = colours[`${role ?? "plain"}Edge`];
    return { path, fill: node.data("fill"), edge, selected: node.selected() };
  });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Drawn[]} outlines
 */
export function paintOutlines(context, outlines) {
  context.save();
  context.lineJoin = "round";
  context.globalAlpha = FILL_OPACITY;
  for (const { path, fill } of outlines) {
    context.fillStyle = fill;
    context.fill(path, "evenodd");
  }
  // Hundreds of full edges would hide the marks.
  const crowded = outlines.length > 60;
  for (const { path, edge, selected } of outlines) {
    context.globalAlpha = crowded && !selected ? 0.5 : 1;
    context.strokeStyle = selected ? colours.selected : edge;
    context.lineWidth = selected ? 2.5 : crowded ? 0.75 : 1.25;
    context.stroke(path);
  }
  context.restore();
}

cy.on("render", () => {
  const outlines = outlinesInView();
  canvas.hidden = !outlines.length;
  if (canvas.hidden) return;
  const [width, height] = [cy.width(), cy.height()];
  // Setting a size also clears it.
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  canvas.style.cssText = `width:${width}px;height:${height}px`;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  paintOutlines(context, outlines);
});
