// Where patches are, in metres east and north, whichever way the scenario gives them.

import { settings } from "./dom.js";
import { lookUp, state } from "./state.js";

const PER_DEGREE = settings.metresIn.degree;
const wrap = (degrees) => ((((degrees + 180) % 360) + 360) % 360) - 180;
const round = (value, digits) => Number(value.toFixed(digits));

// Fixed for each piece of work, so that moving one patch never shifts the others.
let frame = { id: null };

function currentFrame() {
  const { id, scenario, placed } = state.work;
  const anchors = [...scenario.patches, scenario.backdrop ?? {}];
  const geographic = anchors.filter((place) => "lon" in place);
  if (frame.id === id && frame.geographic === geographic.length > 0) return frame;
  const lats = geographic.map((place) => place.lat);
  const lat = (Math.min(...lats) + Math.max(...lats)) / 2;
  frame = {
    id,
    geographic: geographic.length > 0,
    lon: geographic[0]?.lon,
    lat,
    across: PER_DEGREE * Math.max(Math.cos((lat * Math.PI) / 180), 0.01),
    spare: { x: 0, y: 0, scale: 1 },
  };
  // Patches without a position are laid out to the east of those that have one.
  const known = scenario.patches.filter(hasPosition).map(metresOf);
  if (known.length && Object.keys(placed).length) {
    const box = bounds(known);
    const scale = Math.max(box.width, box.height) / Math.sqrt(known.length) / 200 || 1;
    frame.spare = { x: box.right + 200 * scale, y: box.bottom, scale };
  }
  return frame;
}

export const hasPosition = (place) => "x" in place || "lon" in place;

export function metresOf(place) {
  if ("x" in place) return { x: place.x, y: place.y };
  const { lon, lat, across, spare } = currentFrame();
  if ("lon" in place)
    return { x: wrap(place.lon - lon) * across, y: (place.lat - lat) * PER_DEGREE };
  const [x, y] = lookUp(state.work.placed, place.id) ?? [0, 0];
  return { x: spare.x + x * spare.scale, y: spare.y + y * spare.scale };
}

/** The keys of a position at these metres, in the scenario's own kind. */
export function positionAt({ x, y }) {
  const { geographic, lon, lat, across } = currentFrame();
  if (!geographic) return { x: round(x, 2), y: round(y, 2) };
  return {
    lon: round(wrap(lon + x / across), 7),
    lat: round(Math.max(-90, Math.min(90, lat + y / PER_DEGREE)), 7),
  };
}

export function bounds(points) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [left, right, bottom, top] = [
    Math.min(...xs),
    Math.max(...xs),
    Math.min(...ys),
    Math.max(...ys),
  ];
  return { left, right, bottom, top, width: right - left, height: top - bottom };
}
