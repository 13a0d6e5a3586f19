// The headline's remarks come and go with each edit. Its band grows for them and does not shrink
// back, so that the form below it stays under the user's pointer.

import { watchWork } from "../scenario/work.js";
import { inProgramme } from "./settings.js";

const band = /** @type {HTMLElement} */ (document.querySelector(".headline"));
const release = () => band.style.removeProperty("min-height");

new ResizeObserver(() => {
  if (band.closest(".in-programme")) band.style.minHeight = `${band.offsetHeight}px`;
}).observe(band);

addEventListener("resize", release);
watchWork((work, ui) => [work.id, inProgramme(work.scenario), ui.scale], release);
