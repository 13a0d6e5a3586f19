// The release days, as a row of switches.

import { action, all, notify, settings } from "../dom.js";
import { attempt } from "../edits.js";
import { locale, msg } from "../language/text.js";
import { currentUi, currentWork, watchWork } from "../scenario/work.js";
import { WEEKDAYS, weekdayOf } from "./dates.js";
import { setInProgramme } from "./own-rates.js";

const SHORT = new Intl.DateTimeFormat(locale, { weekday: "short", timeZone: "UTC" });
const A_MONDAY = Date.UTC(2024, 0, 1);

const switches = all("#weekdays button");
for (const [index, button] of switches.entries()) {
  button.title = button.textContent;
  button.setAttribute("aria-label", button.textContent);
  button.textContent = SHORT.format(A_MONDAY + index * 864e5).slice(0, 3);
}

/** Every seven days is a weekday too: that of the first release. @returns {string[]} */
function chosen() {
  const {
    weekdays,
    every = settings.usualInterval,
    start,
  } = currentWork().scenario.programme ?? {};
  const first = start ?? currentUi().carried?.programme.start_date;
  return weekdays ?? (every === WEEKDAYS.length && first ? [weekdayOf(first)] : []);
}

action("weekday", (/** @type {string} */ day) => {
  const weekdays = WEEKDAYS.filter((other) => chosen().includes(other) !== (other === day));
  if (weekdays.length) attempt(() => setInProgramme({ weekdays }));
  else notify(msg("Pick another release day first."));
});

watchWork(
  (work, ui) => [work.scenario.programme, ui.carried],
  () =>
    switches.forEach((button, index) =>
      button.setAttribute("aria-pressed", chosen().includes(WEEKDAYS[index])),
    ),
);
