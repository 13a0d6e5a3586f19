// On a large screen, a lesson is shown large enough to read from the back of a room.

import { setUi } from "../state.js";
import { currentUi, element, watchWork } from "../scenario/work.js";

// As in projector.css.
const SCALE = 1.6;
const large = matchMedia("(min-width: 1600px) and (min-height: 850px)");

function update() {
  const projected = Boolean(currentUi().lesson) && large.matches;
  element("page").classList.toggle("projected", projected);
  const scale = projected ? SCALE : 1;
  if (scale !== currentUi().scale) setUi({ scale });
}

large.addEventListener("change", update);
watchWork((work, ui) => [ui.lesson], update);
