// When to start: asks for the comparison, and adopts one of its dates.

import { areas, onPlotClick } from "../areas.js";
import { act, action, notify } from "../dom.js";
import { attempt, setScenario } from "../edits.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, element } from "../scenario/work.js";
import { inProgramme, withSettings, withStart } from "./settings.js";

const { starts } = /** @type {Record<string, any>} */ (areas);
starts.applies = (/** @type {any} */ { scenario }) =>
  inProgramme(scenario) && Boolean(scenario.season || scenario.target?.until);

action("find-start", () => {
  setUi({ tab: "what-if" });
  // After the tab has come into view, and its areas have seen that.
  setTimeout(() => {
    element("when-to-start").scrollIntoView();
    if (starts.isOnOffer()) starts.start();
  });
});

action("start-on", (/** @type {string} */ date) => {
  const { scenario } = currentWork();
  const start = scenario.programme?.start ?? currentUi().carried?.programme.start_date;
  attempt(() => setScenario(withStart(withSettings(scenario, { start }), date)));
  setUi({ tab: "plan" });
});

onPlotClick("starts", (/** @type {{ customdata?: string }} */ { customdata }) =>
  customdata ? act("start-on", customdata) : notify(msg("That start does not meet the goal.")),
);
