// Which tiles of a web map cover a view. They are numbered from the north-west, on Web Mercator.

const TILE_PIXELS = 256;
// Where the map's square ends.
const LAST_LATITUDE = 85.0511;
// More than any screen holds. A view that needs more is too wide to be drawn flat.
const MOST_TILES = 120;

/**
 * @typedef {{ west: number, east: number, south: number, north: number }} Box In degrees. Longitudes may run on past 180.
 * @typedef {{ z: number, x: number, y: number, box: Box }} Tile
 */

/** @param {number} latitude */
function shareDown(latitude) {
  const angle = (Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180;
  return (1 - Math.asinh(Math.tan(angle)) / Math.PI) / 2;
}

/** @param {number} share Of the way down the map. */
const latitudeAt = (share) => (Math.atan(Math.sinh(Math.PI * (1 - 2 * share))) * 180) / Math.PI;

/**
 * @param {Box} view
 * @param {number} pixels The view's width.
 * @param {number} maxZoom
 * @returns {Tile[]}
 */
export function tilesFor(view, pixels, maxZoom) {
  const fitting = Math.log2((360 * pixels) / (TILE_PIXELS * (view.east - view.west)));
  const z = Math.max(0, Math.min(maxZoom, Math.round(fitting)));
  const count = 2 ** z;
  const [left, right] = [view.west, view.east].map((lon) => Math.floor((lon / 360 + 0.5) * count));
  const [top, bottom] = [view.north, view.south].map((lat) => Math.floor(shareDown(lat) * count));
  if (!((right - left + 1) * (bottom - top + 1) <= MOST_TILES)) return [];
  const tiles = [];
  for (let y = top; y <= bottom; y += 1) {
    for (let x = left; x <= right; x += 1) {
      const [west, east] = [x, x + 1].map((edge) => (edge / count - 0.5) * 360);
      const [north, south] = [y, y + 1].map((edge) => latitudeAt(edge / count));
      tiles.push({ z, x: ((x % count) + count) % count, y, box: { west, east, south, north } });
    }
  }
  return tiles;
}

/**
 * @param {string} template With {z}, {x} and {y}.
 * @param {Tile} tile
 */
export const tileAddress = (template, { z, x, y }) =>
  template.replace("{z}", `${z}`).replace("{x}", `${x}`).replace("{y}", `${y}`);
