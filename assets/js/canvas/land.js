// The land that each patch covers: its own outline, or its square where the patches are cells.

import { settings } from "../dom.js";
import { hasPosition, metresOf } from "../positions.js";

/**
 * @typedef {[number, number][][]} Rings In metres east and north of the patch.
 * @typedef {Record<string, any>} Json
 * @typedef {{ side: number | null, shapes: Map<string, Rings> }} Land
 */

/**
 * The side of the cells, also where a file just lists equal squares that lie side by side.
 * @param {Json} scenario
 * @returns {number | null}
 */
function cellSide({ cell_size, patches, defaults }) {
  if (cell_size) return cell_size;
  const areas = new Set(patches.map((/** @type {Json} */ patch) => patch.area ?? defaults.area));
  const side = Math.sqrt(Number([...areas][0]) * settings.hectare);
  if (areas.size > 1 || !side || patches.length < 4 || !patches.every(hasPosition)) return null;
  /** @type {{ x: number, y: number }[]} */
  const points = patches.map(metresOf);
  const steps = points.map(({ x, y }) => [(x - points[0].x) / side, (y - points[0].y) / side]);
  if (steps.flat().some((step) => Math.abs(step - Math.round(step)) > 0.02)) return null;
  const places = steps.map((step) => step.map(Math.round));
  const taken = new Set(places.map(String));
  const joined = places.filter(
    ([x, y]) => taken.has(`${x + 1},${y}`) || taken.has(`${x},${y + 1}`),
  );
  return 2 * joined.length >= places.length ? side : null;
}

/** @type {WeakMap<Json, Land>} */
const known = new WeakMap();

/** @type {(scenario: Json) => Land} */
export function landOf(scenario) {
  let land = known.get(scenario);
  if (land) return land;
  const side = cellSide(scenario);
  const corners = [-1, -1, 1, -1, 1, 1, -1, 1].map((sign) => (sign * (side ?? 0)) / 2);
  const square = side && [[0, 2, 4, 6].map((at) => corners.slice(at, at + 2))];
  const shapes = scenario.patches.flatMap((/** @type {Json} */ { id, outline }) =>
    outline || square ? [[id, outline ?? square]] : [],
  );
  known.set(scenario, (land = { side, shapes: new Map(shapes) }));
  return land;
}
