// Elimination or a target: the page's state for each.

import { areas } from "../areas.js";
import { action, notify } from "../dom.js";
import { setScenario } from "../edits.js";
import { setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, element, watchWork } from "../scenario/work.js";
import { inProgramme, withSettings } from "./settings.js";

// It takes many solves, so with elimination in reach it waits to be asked.
const { factory } = /** @type {Record<string, any>} */ (areas);
factory.startsUnasked = () => {
  const { target, patches } = currentWork().scenario;
  const { shortfall, own_rates } = currentUi().carried?.programme ?? {};
  const wanted = target || (shortfall && !own_rates);
  return Boolean(wanted) && patches.length <= factory.autoUpTo;
};
for (const name of ["trade-off", "smallest-batch"])
  areas[name].applies = (/** @type {any} */ work) =>
    inProgramme(work.scenario) && !work.scenario.target;

// A window to start from: the month after the target's day.
action("give-window", () => {
  const { scenario } = currentWork();
  const start = scenario.programme?.start ?? currentUi().carried?.programme.start_date;
  if (!start) return notify(msg("Set the start date first."));
  const target = { ...scenario.target, until: Math.ceil(scenario.target.by) + 30 };
  return setScenario({ ...withSettings(scenario, { start }), target });
});

watchWork(
  ({ scenario }, ui) => [scenario.target, scenario.programme?.end, ui.carried],
  ({ scenario }, ui) => {
    const { classList } = element("page");
    const dated = scenario.target || scenario.programme?.end || ui.carried?.programme.settles_at;
    classList.toggle("has-target", Boolean(scenario.target));
    classList.toggle("has-window", scenario.target?.until !== undefined);
    classList.toggle("ends-by-date", Boolean(dated));
    if (!scenario.target && ui.tool === "buffer") setUi({ tool: "select" });
  },
);
