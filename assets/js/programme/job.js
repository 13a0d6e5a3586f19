// The page does one of two jobs: the paper's daily plan, or a field programme. This is the step between.

import { areas } from "../areas.js";
import { action, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";
import { inProgramme } from "./settings.js";

const daily = /** @type {HTMLDetailsElement} */ (element("daily-plan"));

export function startProgramme() {
  const { scenario } = currentWork();
  if (!inProgramme(scenario)) setScenario({ ...scenario, programme: {} });
}

action("start-programme", startProgramme);

action("leave-programme", () => {
  const rest = { ...currentWork().scenario };
  delete rest.programme;
  delete rest.target;
  delete rest.season;
  setScenario(rest);
  notify(msg("The field programme is dropped. Undo brings it back."));
});

/** @param {Record<string, any>} work */
const whileInProgramme = (work) => inProgramme(work.scenario);
for (const name of ["factory", "site-bills"]) areas[name].applies = whileInProgramme;

daily.addEventListener("toggle", () => setUi({ daily: daily.open }));

/** @type {boolean | undefined} */
let before;

watchWork(
  (work) => [inProgramme(work.scenario)],
  ({ scenario }) => {
    const now = inProgramme(scenario);
    element("page").classList.toggle("in-programme", now);
    daily.open = !now;
    const [values, fold] = [element("field-values"), element("more-values")];
    if (now) element("values").firstElementChild?.after(values);
    else fold.firstElementChild?.after(values);
    // A lesson, or a change of language, has chosen its own tab.
    const { tab, lesson } = currentUi();
    const follows = !lesson && (now || tab === "plan");
    if (before === undefined ? !tab : follows) setUi({ tab: now ? "plan" : "duration" });
    before = now;
  },
);
