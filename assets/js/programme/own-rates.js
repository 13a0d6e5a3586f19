// Release numbers of the user's own, in place of the planned ones. The scenario keeps them by the day.

import { action, notify, settings } from "../dom.js";
import { setScenario } from "../edits.js";
import { usesOwnRates } from "../scenario/references.js";
import { setIn, setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, currentWork, watchWork } from "../scenario/work.js";
import { WEEKDAYS } from "./dates.js";
import { withSettings } from "./settings.js";

/** @param {Record<string, any>} scenario */
export const intervalOf = ({ programme }) =>
  programme?.weekdays
    ? WEEKDAYS.length / programme.weekdays.length
    : (programme?.every ?? settings.usualInterval);

/** @param {Record<string, unknown>} changes Undefined removes a setting. */
export const setInProgramme = (changes) =>
  setScenario(withSettings(currentWork().scenario, changes));

/**
 * @param {string} id
 * @param {number | undefined} batch Males a release.
 */
export function setOwnBatch(id, batch) {
  const { scenario } = currentWork();
  const rate = batch ? batch / intervalOf(scenario) : undefined;
  setInProgramme({ own_rates: setIn(scenario.programme.own_rates ?? {}, [id], rate) });
}

/** The programme on show, by the day: something to start from. */
function presentRates() {
  const { batch = {}, every = 1 } = currentUi().carried?.programme ?? {};
  const sites = Object.entries(batch).filter(([, count]) => count);
  return Object.fromEntries(sites.map(([id, count]) => [id, count / every]));
}

action("own-rates", (/** @type {"use" | "keep" | "forget"} */ choice) => {
  const kept = currentWork().scenario.programme?.own_rates;
  if (choice === "forget")
    return setInProgramme({ own_rates: undefined, use_own_rates: undefined });
  if (choice === "keep") {
    setInProgramme({ use_own_rates: false });
    return notify(msg("Your numbers are kept, should you want them again."));
  }
  setInProgramme({ own_rates: kept ?? presentRates(), use_own_rates: true });
  return setUi({ tab: "plan" });
});

action("scale-own-rates", (/** @type {number} */ factor) => {
  const { batch, every } = currentUi().carried.programme;
  const raised = Object.entries(batch)
    .filter(([, count]) => count)
    .map(([id, count]) => [id, Math.ceil(count * factor) / every]);
  setInProgramme({ own_rates: Object.fromEntries(raised) });
});

watchWork(
  (work) => [usesOwnRates(work.scenario)],
  (work) =>
    document.getElementById("page")?.classList.toggle("own-rates", usesOwnRates(work.scenario)),
);
