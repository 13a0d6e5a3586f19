// How much room a label takes, its short form, and where on the screen there is still room.

import { settings } from "../dom.js";
import { readable } from "../numbers.js";
import { msg } from "../language/text.js";

/** @typedef {[x: number, y: number, width: number, height: number]} Box By its centre. */

// The pixels that part two labels side by side.
export const GAP = 4;
const BUCKET = 48;
const MOST_WIDTHS = 20_000;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
ruler.font = `600 100px ${settings.font}`;
/** @type {Map<string, number>} */
const widths = new Map();

/** @type {(text: string, size: number) => number} */
export function widthOf(text, size) {
  if (widths.size > MOST_WIDTHS) widths.clear();
  const width = widths.get(text) ?? ruler.measureText(text).width / 100;
  widths.set(text, width);
  return width * size;
}

/** As 270k, 4.5k or 1.2M. Under a thousand, it is the whole figure. @param {number} count */
export function shortened(count) {
  /** @type {(value: number) => string} */
  const digits = (value) => readable(value < 10 ? Number(value.toFixed(1)) : Math.round(value));
  if (count < 999.5) return readable(count);
  if (count < 999_500) return msg("{thousands}k", { thousands: digits(count / 1e3) });
  return msg("{millions}M", { millions: digits(count / 1e6) });
}

/** The boxes that have been taken on a screen. */
export function occupancy() {
  /** @type {Map<number, Box[]>} */
  const taken = new Map();
  /** @type {(centre: number, length: number) => number[]} */
  const span = (centre, length) => {
    const [first, last] = [-0.5, 0.5].map((end) => Math.floor((centre + end * length) / BUCKET));
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  };
  /** @type {(box: Box) => number[]} */
  const buckets = ([x, y, width, height]) =>
    span(x, width).flatMap((i) => span(y, height).map((j) => i * 1e7 + j));
  /** @type {(a: Box, b: Box) => boolean} */
  const overlap = (a, b) =>
    2 * Math.abs(a[0] - b[0]) < a[2] + b[2] && 2 * Math.abs(a[1] - b[1]) < a[3] + b[3];
  return {
    /** @type {(...box: Box) => boolean} */
    isFree: (...box) =>
      !buckets(box).some((key) => taken.get(key)?.some((other) => overlap(box, other))),
    /** @type {(...box: Box) => void} */
    take: (...box) =>
      buckets(box).forEach((key) => taken.get(key)?.push(box) ?? taken.set(key, [box])),
  };
}

/**
 * Whether a box is whole in a panned view, below its `top` pixels. A figure that the edge cuts
 * would read as a smaller one.
 * @type {(pan: {x: number, y: number}, width: number, height: number, top: number) => (box: Box) => boolean}
 */
export const fitsIn =
  (pan, width, height, top) =>
  ([x, y, across, down]) =>
    2 * Math.abs(x + pan.x - width / 2) <= width - across &&
    y + pan.y - down / 2 >= top &&
    y + pan.y + down / 2 <= height;
