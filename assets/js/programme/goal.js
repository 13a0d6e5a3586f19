// Elimination or a target: the page's state for each.

import { areas } from "../areas.js";
import { setUi } from "../state.js";
import { currentUi, currentWork, element, watchWork } from "../work.js";
import { inProgramme } from "./settings.js";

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

watchWork(
  ({ scenario }, ui) => [Boolean(scenario.target), scenario.programme?.end, ui.carried],
  ({ scenario }, ui) => {
    const { classList } = element("page");
    const dated = scenario.target || scenario.programme?.end || ui.carried?.programme.settles_at;
    classList.toggle("has-target", Boolean(scenario.target));
    classList.toggle("ends-by-date", Boolean(dated));
    if (!scenario.target && ui.tool === "buffer") setUi({ tool: "select" });
  },
);
