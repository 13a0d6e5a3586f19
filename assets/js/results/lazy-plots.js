// Draws a plot only once it is in view: most edits are made without a look at those further down.

import { fillSlot } from "../dom.js";
import { currentUi, watchWork } from "../scenario/work.js";

/** @type {Map<string, object | null>} */
const drawn = new Map();

/** @type {Map<Element, () => void>} */
const waiting = new Map();

// The first plot holds the page up for about a second, which a strip at the screen's edge is not worth.
const IN_VIEW = 0.35;

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, intersectionRatio } of entries) {
      if (intersectionRatio < IN_VIEW - 0.01) continue;
      waiting.get(target)?.();
      waiting.delete(target);
      observer.unobserve(target);
    }
  },
  { threshold: IN_VIEW },
);

/**
 * @param {string} id
 * @param {object | null} figure Null hides the plot.
 */
export function showPlot(id, figure) {
  const frame = /** @type {HTMLElement} */ (document.querySelector(`[data-plot="${id}"]`));
  const draw = () => {
    fillSlot(id, { figure: scaled(figure) });
    drawn.set(id, figure);
    frame.className = "";
  };
  observer.unobserve(frame);
  drawn.delete(id);
  if (!figure) frame.className = "empty";
  else if (!("lazy" in frame.dataset)) draw();
  else {
    frame.className = "undrawn";
    waiting.set(frame, draw);
    observer.observe(frame);
  }
}

/** With its letters and lines at the page's scale. @param {any} figure */
function scaled(figure) {
  const { scale } = currentUi();
  if (scale === 1) return figure;
  const copy = JSON.parse(JSON.stringify(figure), (key, value) =>
    /font$/.test(key) && value.size ? { ...value, size: scale * value.size } : value,
  );
  for (const { line } of copy.data) if (line) line.width = scale * (line.width ?? 2);
  // The labels at the lines' ends stand in the margins.
  const { margin = {} } = copy.layout;
  for (const side of ["r", "t"]) margin[side] &&= scale * margin[side];
  return copy;
}

watchWork(
  (work, ui) => [ui.scale],
  () => drawn.forEach((figure, id) => fillSlot(id, { figure: scaled(figure) })),
);
