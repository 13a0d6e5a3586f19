// The headline's remarks come and go with each edit. Its band grows for them and keeps that height,
// so that the form stays under the user's pointer, unless a whole answer leaves much of it empty.

import { watchWork } from "../scenario/work.js";
import { inProgramme } from "./settings.js";

const MOST_EMPTY_PX = 45;

const band = /** @type {HTMLElement} */ (document.querySelector(".headline"));
const release = () => band.style.removeProperty("min-height");

const form = /** @type {HTMLElement} */ (document.querySelector(".inspector"));
let height = band.offsetHeight;

new ResizeObserver(() => {
  const grown = band.offsetHeight - height;
  height += grown;
  if (!band.closest(".in-programme")) return;
  band.style.minHeight = `${height}px`;
  // The form scrolls as far as it is pushed, so a click that is on its way lands where it was aimed.
  if (form.matches(":hover")) form.scrollTop += grown;
}).observe(band);

function trim() {
  const held = band.offsetHeight;
  if (!band.style.minHeight || band.querySelector("[aria-busy=true]:not(:has(.offer))")) return;
  release();
  if (held - band.offsetHeight <= MOST_EMPTY_PX) band.style.minHeight = `${held}px`;
}

// After a pause, since one remark asks for the next.
let timer = 0;
new MutationObserver(() => {
  clearTimeout(timer);
  timer = window.setTimeout(trim, 50);
}).observe(band, { subtree: true, attributeFilter: ["aria-busy"] });

addEventListener("resize", release);
watchWork((work, ui) => [work.id, inProgramme(work.scenario), ui.scale], release);
