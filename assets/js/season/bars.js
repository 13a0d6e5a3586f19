// Twelve bars, one a month: to drag or to key in the dialog, and as a small picture beside the button.

import { el } from "../dom.js";
import { locale, msg } from "../language/text.js";

const STEP = 0.05;

/** @type {(month: number, width: "long" | "short") => string} */
const monthName = (month, width) =>
  new Intl.DateTimeFormat(locale, { month: width, timeZone: "UTC" }).format(Date.UTC(2030, month));

/** @param {number} room */
const said = (room) =>
  room ? msg("{value}%", { value: Number((100 * room).toPrecision(2)) }) : msg("dormant");

/** @param {number[]} season */
export const sparkline = (season) =>
  season.map((room) => el("i", { style: `height: ${Math.max(100 * room, 4)}%` }));

/**
 * Fills `holder` with the bars, and gives the function that shows a season in them.
 * @param {HTMLElement} holder
 * @param {(month: number, room: number) => void} onChange
 */
export function editableBars(holder, onChange) {
  /** @type {number[]} */
  let shown = [];
  /** @type {(month: number, room: number) => void} */
  const set = (month, room) =>
    onChange(month, Number((Math.round(Math.min(Math.max(room, 0), 1) / STEP) * STEP).toFixed(2)));

  const bars = [...Array(12).keys()].map((month) => {
    const [fill, value] = [el("i"), el("output")];
    const track = el("div", { className: "track" }, fill);
    const bar = el(
      "div",
      {
        role: "slider",
        tabIndex: 0,
        "aria-label": monthName(month, "long"),
        "aria-orientation": "vertical",
        "aria-valuemin": 0,
        "aria-valuemax": 100,
      },
      value,
      track,
      el("span", {}, monthName(month, "short").slice(0, 4)),
    );
    bar.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      const room = shown[month];
      const wanted = { ArrowUp: room + STEP, ArrowDown: room - STEP, Home: 0, End: 1 }[event.key];
      if (wanted === undefined) return;
      event.preventDefault();
      set(month, wanted);
    });
    return { bar, track, fill, value };
  });
  holder.replaceChildren(...bars.map(({ bar }) => bar));

  /** One stroke draws across the months. @param {PointerEvent} event */
  function draw({ clientX, clientY }) {
    const month = bars.findIndex(({ bar }) => clientX <= bar.getBoundingClientRect().right);
    const { bottom, height } = bars[0].track.getBoundingClientRect();
    set(month < 0 ? 11 : month, (bottom - clientY) / height);
  }
  holder.addEventListener("pointerdown", (event) => {
    holder.setPointerCapture(event.pointerId);
    draw(event);
  });
  holder.addEventListener("pointermove", (event) => {
    if (holder.hasPointerCapture(event.pointerId)) draw(event);
  });

  return (/** @type {number[]} */ season) => {
    shown = season;
    bars.forEach(({ bar, fill, value }, month) => {
      fill.style.height = `${100 * season[month]}%`;
      value.textContent = said(season[month]);
      bar.classList.toggle("dormant", !season[month]);
      bar.setAttribute("aria-valuenow", 100 * season[month]);
      bar.setAttribute("aria-valuetext", said(season[month]));
    });
  };
}
