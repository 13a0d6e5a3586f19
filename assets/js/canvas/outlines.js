// Cells and parcels, as their shapes, under the network and filled with their value.

import { el, settings } from "../dom.js";
import { currentWork, element } from "../scenario/work.js";
import { landOf } from "./land.js";
import { cy, metresPerPixel } from "./view.js";

const { colours } = settings;
// Enough for a map beneath to show through.
export const OVER_A_MAP = 0.78;

const canvas = el("canvas", { id: "outlines" });
element("network").before(canvas);

/**
 * @typedef {import("./land.js").Rings} Rings
 * @typedef {{ node: any, path: Path2D, fill: string, edge: string, selected: boolean, core: boolean }} Drawn
 */

/** @type {WeakMap<Rings, Path2D>} */
const inMetres = new WeakMap();

/** @param {Rings} rings */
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
 * Each shape as it lies on the stage now. It goes by the node, and so follows a drag.
 * @returns {Drawn[]}
 */
export function outlinesInView() {
  if (!currentWork()) return [];
  const [scale, { side, shapes }] = [1 / metresPerPixel(), landOf(currentWork().scenario)];
  const buffered = shapes.size > 0 && cy.nodes(".buffer").nonempty();
  return [...shapes].flatMap(([id, rings]) => {
    const node = cy.getElementById(id);
    if (node.empty()) return [];
    const [{ x, y }, path] = [node.renderedPosition(), new Path2D()];
    path.addPath(pathOf(rings), { a: scale, d: -scale, e: x, f: y });
    const role = ["forbidden", "trapped", "release"].find((name) => node.hasClass(name));
    return {
      node,
      path,
      fill: node.data("fill"),
      edge: side ? "#fff" : colours[`${role ?? "plain"}Edge`],
      selected: node.selected(),
      core: buffered && !node.hasClass("buffer"),
    };
  });
}

const probe = el("canvas").getContext("2d");

/** The patch whose shape holds this point of the stage. @param {{ x: number, y: number }} point */
export const nodeUnder = ({ x, y }) =>
  latest.findLast(({ path }) => probe.isPointInPath(path, x, y, "evenodd"))?.node ?? null;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Drawn[]} outlines
 */
export function paintOutlines(context, outlines) {
  /** @type {(some: Drawn[], colour: (one: Drawn) => string, width: number) => void} */
  const stroke = (some, colour, width) => {
    for (const one of some) {
      Object.assign(context, { strokeStyle: colour(one), lineWidth: width });
      context.stroke(one.path);
    }
  };
  /** @param {Drawn[]} some */
  const paint = (some) => {
    for (const { path, fill } of some) {
      context.fillStyle = fill;
      context.fill(path, "evenodd");
    }
    // Hundreds of full edges would hide the fills.
    stroke(some, ({ edge }) => edge, outlines.length > 150 ? 0.5 : 1.1);
  };
  const core = outlines.filter((one) => one.core);
  context.save();
  context.lineJoin = "round";
  paint(outlines.filter((one) => !one.core));
  // The fills cover what lies between two protected shapes, which leaves one line around them all.
  stroke(core, () => colours.ink, 6);
  paint(core);
  stroke(
    outlines.filter((one) => one.selected),
    () => colours.selected,
    3,
  );
  context.restore();
}

/** @type {Drawn[]} */
let latest = [];

cy.on("render", () => {
  latest = outlinesInView();
  canvas.hidden = !latest.length;
  if (canvas.hidden) return;
  const [width, height] = [cy.width(), cy.height()];
  // Setting a size also clears it.
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const overAMap = currentWork().scenario.backdrop || document.querySelector("#base-map img");
  canvas.style.cssText = `width:${width}px;height:${height}px;opacity:${overAMap ? OVER_A_MAP : 1}`;
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  paintOutlines(context, latest);
});
